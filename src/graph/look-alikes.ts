import { quote } from "../base/errors.js"
import { counted } from "../base/format.js"
import { findNode, type Names, nameOf } from "./names.js"

const [SPACE, POINT, ZERO] = Buffer.from(" .0")

/** Undoes what spreadsheets and editors do to a name unseen: other spaces, split accents, 7 as 7.0. */
const plainForm = (name: string): string =>
  name
    .normalize("NFC")
    .replace(/[\u00ad\u200b\u2060]/g, "")
    .replace(/\s/g, " ")
    .trim()
    .replace(/^(\d+)\.0$/, "$1")

/** Names are compared byte for byte. This warns of those that were probably meant to be one node. */
export function lookAlikeWarning(names: Names): string[] {
  let count = 0
  let example = ""
  for (let node = 0; node < names.sorted.length; node++) {
    if (isPlain(names.bytes, names.start[node], names.start[node + 1])) continue
    const name = nameOf(names, node)
    const plain = plainForm(name)
    if (plain === name || findNode(names, plain) < 0) continue
    count++
    example ||= `${escaped(name)} and ${escaped(plain)}`
  }
  return count > 0 ? [`Kept apart ${counted(count, "pair")} of names that look alike, such as ${example}.`] : []
}

function isPlain(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] >= 0x80) return false
  return bytes[from] !== SPACE && bytes[to - 1] !== SPACE && !(bytes[to - 2] === POINT && bytes[to - 1] === ZERO)
}

const escaped = (name: string): string =>
  quote(name).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
