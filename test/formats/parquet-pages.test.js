// No count, length or run in a Parquet file is believed before it is checked.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { crc32 } from "node:zlib"
import { DuckDBConnection } from "@duckdb/node-api"
import seedrandom from "seedrandom"
import { afterAll, expect, test } from "vitest"
import { Cursor, varint } from "#formats/bytes/cursor.js"
import { checkValues } from "#formats/syntax/parquet-encodings.js"
import { soundPages } from "#formats/syntax/parquet-pages.js"
import { scratch } from "../support/scratch.js"
import { load, loader, namesOf, refusal } from "./files.js"
import { flipped, joined } from "./packings.js"

const duck = await DuckDBConnection.create()
afterAll(() => duck.closeSync())

async function written(columns, options) {
  const path = join(scratch(), "a.parquet")
  await duck.run(`copy (select ${columns} from range(40) t(i)) to '${path}' (${options})`)
  return readFileSync(path)
}

test.each([
  ["uinteger", 2n ** 32n - 100n],
  ["uinteger", 2n ** 31n - 20n],
  ["integer", -(2n ** 31n)],
  ["ubigint", 2n ** 64n - 100n],
  ["bigint", 2n ** 63n - 100n],
])("ids of the type %s from %s on are exact in every encoding", async (type, first) => {
  const columns = `(${first}::hugeint + i)::${type} as src, (${first}::hugeint + 79 - i)::${type} as dst`
  const names = Array.from({ length: 80 }, (_, at) => String(first + BigInt(at))).sort()
  for (const version of ["v1", "v2"]) {
    expect(namesOf(await load(await written(columns, `parquet_version ${version}`))).sort()).toEqual(names)
  }
})

const TEXT = "'n' || i as src, 'n' || (i % 3) as dst, i / 4 as weight"

test("a gzip page is checked, and a column needs a name", async () => {
  const bytes = await written(TEXT, "compression gzip")
  const second = bytes.indexOf("\x1f\x8b\x08", bytes.indexOf("\x1f\x8b\x08", "latin1") + 1, "latin1")
  const checksum = bytes.lastIndexOf("\x15\x04\x15", second, "latin1") - 8
  expect(await refusal(load(flipped(bytes, checksum)))).toMatch(/^InputError .*incorrect data check/)
  // The field 4, a name, becomes a truth value and two fields that nothing reads.
  const at = bytes.indexOf("\x18\x03dst", "latin1")
  const nameless = joined(bytes.subarray(0, at), Buffer.of(0xf1, 0x15, 0, 0x11, 0x11), bytes.subarray(at + 5))
  expect(await refusal(load(nameless))).toMatch(/^InputError .*a column has no name/)
})

test.each(["v1", "v2"])("a huge number anywhere in a file of %s gives a graph or a typed error", async (version) => {
  const bytes = await written(TEXT, `compression uncompressed, parquet_version ${version}`)
  const [random, loadBytes] = [seedrandom(version), loader()]
  const places = [...Array(40).keys(), ...Array.from({ length: 80 }, () => Math.floor(random() * bytes.length))]
  for (const at of places) {
    const damaged = Buffer.from(bytes)
    Buffer.from("feffffff03", "hex").copy(damaged, at)
    expect(await refusal(loadBytes(damaged))).toMatch(/^(it was read|InputError)/)
  }
})

const HUGE = varint(2 ** 30)
test.each([
  ["plain numbers", 0, "INT64", [1, 2, 3], /more bytes than it has/],
  ["a plain text", 0, "BYTE_ARRAY", [255, 255, 255, 127], /more bytes than it has/],
  ["a run", 8, "INT32", [1, ...HUGE, 0], /run is longer/],
  ["packed values of no width", 8, "INT32", [0, ...varint(2 ** 30 + 1)], /run is longer/],
  ["an index beyond the dictionary", 8, "INT32", [2, 4, 3], /can't have/],
  ["a count of differences", 5, "INT32", [128, 1, 4, ...HUGE, 0], /miscounts/],
  ["a length", 6, "BYTE_ARRAY", [128, 1, 4, 2, ...HUGE, 0, 0, 0, 0, 0], /more bytes than it has/],
  ["a prefix", 7, "BYTE_ARRAY", [128, 1, 4, 2, 0, ...HUGE, 0, 0, 0, 0, 128, 1, 4, 2, 0, 0, 0, 0, 0, 0], /shares more/],
])("a page is refused for %s", (_, encoding, type, bytes, message) => {
  const values = { encoding, count: 2, element: { type }, entries: 2, spend() {} }
  expect(() => checkValues(new Cursor(Buffer.from(bytes)), values)).toThrow(message)
})

test("a page's checksum, count and size are checked", async () => {
  const number = (value) => [0x15, ...varint(value < 0 ? -2 * value - 1 : 2 * value)]
  const page = (body, { count = 1, size = 4 } = {}) =>
    joined([0, size, 4, crc32("abcd") | 0].flatMap(number), [0x1c, ...number(count), ...number(0), 0, 0], body)
  const leaf = { tree: { element: { type: "INT32" } }, definitions: 0, repetitions: 0 }
  const check = (codec, ...pages) => {
    const bytes = joined(...pages)
    const chunk = { codec, num_values: pages.length, data_page_offset: 0, total_compressed_size: bytes.length }
    return soundPages({ size: bytes.length, read: async () => bytes }, chunk, leaf)
  }
  expect(joined(...(await check("UNCOMPRESSED", page("abcd"), page("abcd")))).includes("abcd")).toBe(true)
  await expect(check("UNCOMPRESSED", page("abcd"), page("abce"))).rejects.toThrow("fails its checksum")
  await expect(check("UNCOMPRESSED", page("abcd", { count: 2 ** 30 }))).rejects.toThrow("more values than its index")
  for (const codec of ["SNAPPY", "LZ4_RAW"]) {
    await expect(check(codec, page("abcd", { size: 2 ** 30 }))).rejects.toThrow("not of the size that it states")
  }
})
