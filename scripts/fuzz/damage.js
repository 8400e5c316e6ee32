// Ways to damage one file. Each takes its bytes and a random stream, and gives new bytes.
import { randomBelow } from "#base/random.js"
import { mutate, mutateText, pick } from "../../test/support/mutate.js"
import { changeParquetNumber } from "./parquet-numbers.js"

/** Repetition stops here, so that an honest reader needs only a fraction of the limits. */
const MOST_BYTES = 2 ** 20
const COUNTS = [3, 199, 201, 5000, 9999, 10_001, 70_000, MOST_BYTES]
const NUMBERS = [
  ...[0, -1, 0.1, 65_536, 1_048_577, 16_000_000, 99_999_999, 999_999_999, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53],
  ...["-0", "1e20", "1e308", "1e-308", "1e999999999", "inf", "-inf", "NaN", "0x10", "1,5", "1,200.5", "12:30", ""],
  ...["9".repeat(400), `0.${"0".repeat(400)}1`],
]
const WORDS = [
  ...["", " ", "__proto__", "constructor", "toString", "length", "null", "true", "[]", "{}", "\u{1f600}", "\u202e"],
  ...["source", "target", "weight", "node", "id", "oneway", "directed", "edges", "XFD", "ZZZZZZ", "&a;", "*a", "a::b"],
]
const NESTS = [
  ["[", "]"],
  ['{"a":', "}"],
  ["<a>", "</a>"],
  ["a [ ", " ]"],
  ["{", "}"],
  ["(", ")"],
  ["<", ">"],
  ["- ", ""],
]
/** Sizes and offsets as binary formats hold them, in hexadecimal. */
const FIELDS = [
  "00000000",
  "ffff",
  "ffffffff",
  "ffffff7f",
  "00000040",
  "7fffffff",
  "ffffffff07",
  "feffffff0f",
  "80808040",
]

/** Replaces one of the text's matches of `pattern`. */
const rewrite = (pattern, change) => (bytes, random) => {
  const text = bytes.toString("latin1")
  const match = pick(random, [...text.slice(0, 2 ** 13).matchAll(pattern)])
  if (!match) return mutateText(bytes, random)
  const changed = Buffer.from(String(change(Buffer.from(match[0], "latin1").toString(), random)))
  return Buffer.concat([bytes.subarray(0, match.index), changed, bytes.subarray(match.index + match[0].length)])
}

const timesFor = (piece, random) => Math.min(pick(random, COUNTS), Math.ceil(MOST_BYTES / (piece.length + 1)))
const repeated = (piece, random) => piece.repeat(timesFor(piece, random))
/** As many copies, each with its own number after the first word: headings, keys and names that all differ. */
const numbered = (piece, random) =>
  Array.from({ length: timesFor(`${piece}......`, random) }, (_, at) => piece.replace(/\w+/, `$&${at || ""}`)).join("")

function nested(piece, random) {
  const [open, close] = pick(random, NESTS)
  const depth = timesFor(open + close, random)
  return open.repeat(depth) + piece + close.repeat(pick(random, [0, depth]))
}

function overwrite(bytes, random) {
  const copy = Buffer.from(bytes)
  // Headers are at the start, and indexes at the end.
  const at = Math.floor(bytes.length * pick(random, [random(), random() ** 3, 1 - random() ** 3]))
  copy.write(pick(random, FIELDS), Math.min(at, copy.length), "hex")
  return copy
}

function flip(bytes, random) {
  const copy = Buffer.from(bytes)
  copy[randomBelow(random, copy.length)] ^= 1 << randomBelow(random, 8)
  return copy
}

/** `mutate` is slow on many bytes. */
const splice = (bytes, random) => Buffer.concat([mutate(bytes.subarray(0, 2 ** 13), random), bytes.subarray(2 ** 13)])

const recode = (bytes, random) =>
  pick(random, [
    () => Buffer.from(`\ufeff${bytes}`, "utf16le"),
    () => Buffer.from(String(bytes), "utf16le").swap16(),
    () => Buffer.from(`\ufeff${bytes}`.replaceAll("\n", pick(random, ["\r", "\r\n", ""]))),
  ])()

const number = rewrite(/\d+(\.\d+)?/g, (_, random) => pick(random, NUMBERS))
const CELL = /[^,;|\s]{1,40}[,;|\t ]/g
const OF_TEXT = [
  mutateText,
  mutateText,
  recode,
  number,
  number,
  number,
  rewrite(/[a-z_]+/gi, (_, random) => pick(random, WORDS)),
  rewrite(/"[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}/g, (_, random) => pick(random, [...WORDS, ...NUMBERS])),
  rewrite(/\w+|\W/g, repeated),
  rewrite(CELL, repeated),
  rewrite(CELL, numbered),
  rewrite(/.{0,200}\n|<[^<>]*>/g, numbered),
  rewrite(/.{0,200}\n|<[^<>]*>/g, repeated),
  rewrite(/.{0,200}\n|<[^<>]*>/g, () => ""),
  rewrite(/"[^"\n]*"|[\w.]+|<[^<>]*>/g, nested),
]
const OF_BINARY = [flip, overwrite, overwrite, splice, mutateText]

export function damage(bytes, random) {
  if (bytes.toString("latin1", 0, 4) === "PAR1" && random() < 0.6) return changeParquetNumber(bytes, random)
  return pick(random, bytes.includes(0) || bytes.toString("hex", 0, 3) === "425a68" ? OF_BINARY : OF_TEXT)(
    bytes,
    random,
  )
}
