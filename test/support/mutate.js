import { randomBelow } from "#base/random.js"

export const pick = (random, items) => items[randomBelow(random, items.length)]

/** Varints that are large, and at the edges of 31, 32 and 53 bits. */
const ABSURD = [
  [0xff, 0xff, 0x7f],
  [0xff, 0xff, 0xff, 0xff, 0x07],
  [0x80, 0x80, 0x80, 0x80, 0x10],
  [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x0f],
]

/** A copy of `bytes` with a flipped bit, a changed, lost or added byte, an absurd number, or its end cut off. */
export function mutate(bytes, random) {
  const copy = Array.from(bytes)
  // Counts and widths sit near the start.
  const at = Math.floor(copy.length * random() ** 2)
  const [removed, ...added] = pick(random, [
    [1, copy[at] ^ (1 << randomBelow(random, 8))],
    [1, copy[at] + pick(random, [1, -1])],
    [1, pick(random, [0, 1, 31, 32, 33, 0x7f, 0x80, 0xff])],
    [1, ...pick(random, ABSURD)],
    [1],
    [0, randomBelow(random, 256)],
    [copy.length],
  ])
  copy.splice(at, removed, ...added)
  return random() < 0.2 ? mutate(copy, random) : Uint8Array.from(copy)
}

const PIECES = [
  ...`\n\r\t ,;|"'#%*[]{}<>&:\\-.e0`,
  ...[
    "\0",
    "\xff",
    "\xc3",
    "99999999999999999999",
    "4294967296",
    "1e400",
    "1e-320",
    "NaN",
    "null",
    "__proto__",
    "\\ud800",
  ],
].map((piece) => Buffer.from(piece, "latin1"))

/** A copy of a text's bytes with a piece lost, or put in: a sign of some syntax, an absurd value, or a part of itself. */
export function mutateText(bytes, random) {
  const place = () => randomBelow(random, bytes.length + 1)
  const at = place()
  const from = place()
  const inserts = [Buffer.alloc(0), PIECES[randomBelow(random, PIECES.length)], bytes.subarray(from, from + 30)]
  const removed = [0, 1, 12, bytes.length][randomBelow(random, 4)]
  return Buffer.concat([bytes.subarray(0, at), inserts[randomBelow(random, 3)], bytes.subarray(at + removed)])
}
