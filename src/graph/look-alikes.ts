import { quote } from "../base/errors.js"
import { counted } from "../base/format.js"
import { limits } from "./limits.js"
import { hashBytes, type Names, nameOf } from "./names.js"

const [SPACE, POINT, ZERO, PLUS, A, Z] = Buffer.from(" .0+AZ")
/** How R and spreadsheets write a round or a long id. */
const SCIENTIFIC = /^\d(\.\d+)?e\+\d\d$/i

/** Undoes what spreadsheets and editors do to a name unseen: other spaces, split accents, wide letters, a full stop, 7 as 7.0, 100000 as 1e+05. */
const plainForm = (name: string): string =>
  name
    .normalize("NFKC")
    .replace(/[\u00ad\u200b\u2060]/g, "")
    .replace(/\s/g, " ")
    .trim()
    .replace(/^(\d+)\.0$/, "$1")
    .replace(/(?<=.)\.$/, "")
    .replace(SCIENTIFIC, (number) => String(Number(number)))

/** Names are compared byte for byte. This warns of those that were probably meant to be one node. */
export function lookAlikeWarning(names: Names): string[] {
  const { bytes, start, sorted } = names
  const lookOf = (node: number): string => plainForm(nameOf(names, node)).toLowerCase()
  const hashes = new Int32Array(sorted.length)
  const folded = new Uint8Array(limits.nameBytes)
  let isAnyChanged = false
  let rewritten: string | undefined
  for (let node = 0; node < sorted.length; node++) {
    const [from, to] = [start[node], start[node + 1]]
    if (isPlain(bytes, from, to)) {
      for (let at = from; at < to; at++) {
        const isCapital = bytes[at] >= A && bytes[at] <= Z
        isAnyChanged ||= isCapital
        folded[at - from] = isCapital ? bytes[at] + SPACE : bytes[at]
      }
      hashes[node] = hashBytes(folded, 0, to - from)
      continue
    }
    isAnyChanged = true
    if (SCIENTIFIC.test(nameOf(names, node))) rewritten ??= nameOf(names, node)
    const look = Buffer.from(lookOf(node))
    hashes[node] = hashBytes(look, 0, look.length)
  }
  const { count, example } = isAnyChanged ? findAlike(hashes, sorted, lookOf) : { count: 0, example: [] }
  if (count > 0) {
    const isOdd = (node: number): number => Number(nameOf(names, node) !== plainForm(nameOf(names, node)))
    const shown = example
      .sort((a, b) => isOdd(b) - isOdd(a))
      .map((node) => escaped(nameOf(names, node)))
      .join(" and ")
    return [`Kept apart ${counted(count, "pair")} of names that look alike, such as ${shown}.`]
  }
  if (rewritten === undefined) return []
  return [
    `Names such as ${quote(rewritten)} look like ids that a tool rewrote, and it may have made several look alike. Write ids as text.`,
  ]
}

/** Counts the nodes that look like an earlier one, through a table of the nodes plus 1. */
function findAlike(
  hashes: Int32Array,
  nodes: Uint32Array,
  lookOf: (node: number) => string,
): { count: number; example: number[] } {
  const slots = new Uint32Array(2 * nodes.length + 1)
  const found = { count: 0, example: [] as number[] }
  for (const node of nodes) {
    let slot = hashes[node] % slots.length
    const isAlike = (other: number): boolean => hashes[other] === hashes[node] && lookOf(other) === lookOf(node)
    while (slots[slot] > 0 && !isAlike(slots[slot] - 1)) slot = (slot + 1) % slots.length
    if (slots[slot] === 0) slots[slot] = node + 1
    else if (found.count++ === 0) found.example = [node, slots[slot] - 1]
  }
  return found
}

function isPlain(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] >= 0x80) return false
  if (to - from > 4 && bytes[to - 3] === PLUS) return false
  return (
    bytes[from] !== SPACE &&
    bytes[to - 1] !== SPACE &&
    bytes[to - 1] !== POINT &&
    !(bytes[to - 2] === POINT && bytes[to - 1] === ZERO)
  )
}

const escaped = (name: string): string =>
  quote(name).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
