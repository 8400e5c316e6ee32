import fc from "fast-check"
import { expect, test } from "vitest"
import { median } from "#base/arrays.js"
import { BitReader, BitWriter } from "#tables/codecs/bits.js"
import { joinChunks, packBundle, unpackBundle } from "#tables/codecs/bundle.js"
import { ByteReader, ByteWriter, unpack, varintLength } from "#tables/codecs/bytes.js"
import { areaBit, KeySet, PortMap, writeKeySet, writePortMap } from "#tables/codecs/key-set.js"
import { readRangeMap, writeRangeMap } from "#tables/codecs/range-map.js"
import { decodeTable, encodeTable, tableLength } from "#tables/envelope.js"

const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 200 })

test("varints survive up to 2^53", () =>
  holds(fc.maxSafeNat(), (value) => {
    const bytes = new ByteWriter().varint(value).view()
    expect([new ByteReader(bytes).varint(), bytes.length]).toEqual([value, varintLength(value)])
  }))

test("packed values survive at every width", () =>
  holds(fc.integer({ min: 0, max: 32 }), fc.uint32Array({ maxLength: 40 }), (width, words) => {
    const values = [...words].map((word) => word % 2 ** width)
    const bytes = new ByteWriter().packed(values, width).view()
    expect(bytes.length).toBe(Math.ceil((values.length * width) / 8))
    expect(values.map((_, index) => unpack(bytes, width, index))).toEqual(values)
  }))

test("a port map holds its keys and no others", () =>
  holds(
    fc.uniqueArray(fc.nat(60), { maxLength: 50 }),
    fc.nat(2 ** 31),
    fc.integer({ min: 1, max: 300 }),
    (offsets, base, degree) => {
      const keys = offsets.map((offset) => base + offset).sort((a, b) => a - b)
      const ports = keys.map((key) => key % degree)
      const out = new ByteWriter()
      writePortMap(out, degree, keys, ports)
      const map = new PortMap(new ByteReader(out.view()), degree)
      expect([...map]).toEqual(keys.map((key, index) => [key, ports[index]]))
      const asked = Array.from({ length: 62 }, (_, offset) => base + offset)
      expect(asked.map((key) => map.get(key))).toEqual(asked.map((key) => (keys.includes(key) ? key % degree : -1)))
    },
  ))

test("a table survives its envelope, and no shorter part of it is a table", () =>
  holds(fc.nat(5000), fc.uint8Array(), fc.array(fc.uint8Array(), { maxLength: 3 }), (degree, own, shared) => {
    const bytes = encodeTable({ layout: 2, degree, own, shared })
    expect(decodeTable(bytes)).toEqual({ layout: 2, degree, own, shared })
    expect(bytes.length).toBe(tableLength(degree, own.length, shared))
    expect(() => decodeTable(bytes.subarray(0, -1))).toThrow(/Malformed/)
  }))

test("a bundle keeps typed arrays, nesting and infinities", () => {
  const data = { odd: Uint8Array.of(1, 2, 3), inner: [{ far: Infinity, d: Float64Array.of(0.5, Infinity) }], text: "é" }
  expect(unpackBundle(joinChunks(packBundle(data)))).toEqual(data)
})

test("a key set's areas are exactly those of its keys", () =>
  holds(fc.uniqueArray(fc.nat(300), { maxLength: 200 }), fc.nat(2 ** 31), fc.nat(9), (offsets, base, shift) => {
    const keys = offsets.map((offset) => base + offset).sort((a, b) => a - b)
    const out = new ByteWriter()
    writeKeySet(out, keys)
    const areas = keys.reduce((mask, key) => mask | areaBit(key, shift), 0)
    expect(new KeySet(new ByteReader(out.view())).areas(shift)).toBe(areas)
  }))

test("the median is the middle value, or the mean of the two", () => {
  expect([[7], [1, 2, 9], [1, 2, 5, 9]].map((values) => median(Uint32Array.from(values)))).toEqual([7, 2, 3.5])
})

test("Golomb codes survive at every order", () =>
  holds(fc.array(fc.tuple(fc.oneof(fc.nat(40), fc.integer({ min: 0, max: 2 ** 51 })), fc.nat(50))), (codes) => {
    const out = new ByteWriter()
    codes.reduce((bits, [value, order]) => bits.golomb(value, order), new BitWriter(out)).finish()
    const bits = new BitReader(out.view())
    expect(codes.map(([, order]) => [bits.golomb(order), order])).toEqual(codes)
    expect(Math.ceil(bits.position / 8)).toBe(out.length)
  }))

test("a range map survives with any number of symbols", () =>
  holds(
    fc.constantFrom(2, 3, 4, 5, 1000),
    fc.array(fc.tuple(fc.nat(1e6), fc.nat()), { size: "medium" }),
    (choices, steps) => {
      const [starts, symbols] = [[0], [choices - 1]]
      for (const [gap, turn] of steps) {
        starts.push(starts.at(-1) + 1 + gap)
        symbols.push((symbols.at(-1) + 1 + (turn % (choices - 1))) % choices)
      }
      const map = { starts: Uint32Array.from(starts), symbols: Uint32Array.from(symbols) }
      const out = new ByteWriter()
      writeRangeMap(out, choices, map)
      const reader = new ByteReader(out.view())
      expect(readRangeMap(reader, choices)).toEqual(map)
      reader.end()
    },
  ))

test("the numbers that a key set lacks are counted both ways", () =>
  holds(fc.uniqueArray(fc.nat(40)), (keys) => {
    const out = new ByteWriter()
    writeKeySet(
      out,
      keys.toSorted((a, b) => a - b),
    )
    const set = new KeySet(new ByteReader(out.view()))
    const all = Array.from({ length: 45 }, (_, number) => number)
    const absent = all.filter((number) => !keys.includes(number))
    expect(absent.map((_, rank) => set.absentAt(rank))).toEqual(absent)
    expect(all.map((number) => set.absentRank(number))).toEqual(all.map((number) => absent.indexOf(number)))
  }))
