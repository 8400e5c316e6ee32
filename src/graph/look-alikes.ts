import { quote } from "../base/errors.js"
import { counted } from "../base/format.js"
import { findNode, type Names, nameOf } from "./names.js"

const [SPACE, POINT, ZERO, PLUS] = Buffer.from(" .0+")
/** How R and spreadsheets write a round or a long id. */
const SCIENTIFIC = /^\d(\.\d+)?e\+\d\d$/i

/** Undoes what spreadsheets and editors do to a name unseen: other spaces, split accents, 7 as 7.0, 100000 as 1e+05. */
const plainForm = (name: string): string =>
  name
    .normalize("NFC")
    .replace(/[\u00ad\u200b\u2060]/g, "")
    .replace(/\s/g, " ")
    .trim()
    .replace(/^(\d+)\.0$/, "$1")
    .replace(SCIENTIFIC, (number) => String(Number(number)))

/** Names are compared byte for byte. This warns of those that were probably meant to be one node. */
export function lookAlikeWarning(names: Names): string[] {
  let count = 0
  let example = ""
  let rewritten: string | undefined
  for (let node = 0; node < names.sorted.length; node++) {
    if (isPlain(names.bytes, names.start[node], names.start[node + 1])) continue
    const name = nameOf(names, node)
    const plain = plainForm(name)
    if (SCIENTIFIC.test(name)) rewritten ??= name
    if (plain === name || findNode(names, plain) < 0) continue
    count++
    example ||= `${escaped(name)} and ${escaped(plain)}`
  }
  if (count > 0) return [`Kept apart ${counted(count, "pair")} of names that look alike, such as ${example}.`]
  if (rewritten === undefined) return []
  return [
    `Names such as ${quote(rewritten)} look like ids that a tool rewrote, and it may have made several look alike. Write ids as text.`,
  ]
}

function isPlain(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] >= 0x80) return false
  if (to - from > 4 && bytes[to - 3] === PLUS) return false
  return bytes[from] !== SPACE && bytes[to - 1] !== SPACE && !(bytes[to - 2] === POINT && bytes[to - 1] === ZERO)
}

const escaped = (name: string): string =>
  quote(name).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
