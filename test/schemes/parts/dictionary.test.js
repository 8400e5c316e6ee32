import fc from "fast-check"
import { expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { nameOf } from "#graph/names.js"
import { Dictionary, DictionaryWriter } from "#schemes/parts/names/dictionary.js"
import { hashName } from "#schemes/parts/names/name-hash.js"
import { readNameSet } from "#schemes/parts/names/name-set.js"
import { ByteReader, ByteWriter } from "#tables/codecs/bytes.js"
import { toGraph } from "../../support/graphs.js"

const utf8 = (text) => new TextEncoder().encode(text)
const valueFor = (name) => utf8(name.length % 5 === 0 ? "" : `at ${name}`)

function dictionaryBytes(nodes) {
  const { names, nodeCount } = toGraph({ nodes, edges: [] })
  const out = new ByteWriter()
  new DictionaryWriter(names).write(out, sequence(0, nodeCount), (value, node) =>
    value.raw(valueFor(nameOf(names, node))),
  )
  return out.toBytes()
}

// Few letters and a long stem, so that names share prefixes and both lengths overflow their half byte.
const name = fc
  .tuple(
    fc.constantFrom("n", "東京", "core-router.example.net/"),
    fc.string({ unit: fc.constantFrom("a", "b", "🛰"), maxLength: 7 }),
  )
  .map((parts) => parts.join(""))

const digits = fc.oneof(fc.nat(300), fc.integer({ min: 0, max: 1e15 - 1 })).map(String)
const nearlyDigits = fc.oneof(digits, fc.constantFrom("007", "00", "-1", "1.0", "1e3", "１", "9007199254740993"))

test.each([
  ["text", name, name],
  ["numbers", digits, nearlyDigits],
  ["what looks like numbers", nearlyDigits, nearlyDigits],
])("a dictionary of %s finds its own names and no others", (_, own, other) => {
  const lists = [own, other].map((each) => fc.uniqueArray(each, { minLength: 1, maxLength: 150, size: "max" }))
  fc.assert(
    fc.property(...lists, (stored, others) => {
      const reader = new ByteReader(dictionaryBytes(stored))
      const dictionary = new Dictionary(readNameSet(reader), reader)
      reader.end()
      expect(new Map(dictionary)).toEqual(new Map(stored.map((each) => [each, valueFor(each)])))
      const asked = [...stored, ...others, ""]
      expect(asked.map((each) => dictionary.get(utf8(each)))).toEqual(
        asked.map((each) => (stored.includes(each) ? valueFor(each) : undefined)),
      )
    }),
    { seed: 1, numRuns: 40 },
  )
})

test.each(["core-router.example.net/", ""])("a changed byte is harmless or a DamagedError: %s", (stem) => {
  const names = Array.from({ length: 70 }, (_, index) => `${stem}${index * index}`)
  const bytes = dictionaryBytes(names)
  const errors = new Set()
  for (let at = 0; at < bytes.length; at++) {
    try {
      const reader = new ByteReader(bytes.with(at, bytes[at] ^ 0xff))
      const dictionary = new Dictionary(readNameSet(reader), reader)
      for (const each of names) dictionary.get(utf8(each))
      Array.from(dictionary)
    } catch (error) {
      errors.add(error._tag)
    }
  }
  expect([...errors]).toEqual(["DamagedError"])
})

test.each([String, (index) => `10.0.${index >> 8}.${index & 255}`])(
  "the hash spreads similar names evenly",
  (nameFor) => {
    for (const blocks of [64, 100]) {
      const load = new Uint32Array(blocks)
      for (let index = 0; index < 200 * blocks; index++) {
        load[hashName({ seed: 7, bits: 32 }, utf8(nameFor(index))) % blocks]++
      }
      expect(Math.min(...load)).toBeGreaterThan(145)
      expect(Math.max(...load)).toBeLessThan(255)
    }
  },
)
