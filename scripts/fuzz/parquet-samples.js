// The test graph in Parquet, by two writers, in every codec and encoding.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { DuckDBConnection } from "@duckdb/node-api"
import { parquetWriteBuffer } from "hyparquet-writer"
import { edges } from "../../test/formats/files.js"
import { codecs } from "./packers.js"

/** Enough of them for dictionaries and runs. */
const ROWS = Array(6).fill(edges).flat()
/** For a column of whole numbers, one of text, and one of floats. */
const ENCODINGS = [
  ["PLAIN", "PLAIN", "PLAIN"],
  ["RLE_DICTIONARY", "RLE_DICTIONARY", "RLE_DICTIONARY"],
  ["DELTA_BINARY_PACKED", "DELTA_LENGTH_BYTE_ARRAY", "BYTE_STREAM_SPLIT"],
  ["BYTE_STREAM_SPLIT", "DELTA_BYTE_ARRAY", "PLAIN"],
]

function written(codec, [whole, text, float]) {
  const columnData = [
    { name: "source", type: "INT32", encoding: whole, data: ROWS.map(([source]) => source) },
    { name: "target", type: "STRING", encoding: text, data: ROWS.map(([, target]) => String(target)) },
    { name: "weight", type: "DOUBLE", encoding: float, data: ROWS.map(([, , weight]) => weight) },
    { name: "oneway", type: "BOOLEAN", encoding: "RLE", data: ROWS.map((_, at) => (at % 5 ? at % 2 === 0 : null)) },
  ]
  const bytes = parquetWriteBuffer({ columnData, codec, compressors: codecs, rowGroupSize: 30, pageSize: 100 })
  return [`Parquet with ${codec} and ${text}`, Buffer.from(bytes)]
}

/** [what it is, the bytes]. DuckDB writes into `dir`. */
export async function parquetSamples(dir) {
  const samples = [
    ...ENCODINGS.map((encodings) => written("UNCOMPRESSED", encodings)),
    ...["SNAPPY", ...Object.keys(codecs)].map((codec, at) => written(codec, ENCODINGS[at % ENCODINGS.length])),
  ]
  const database = await DuckDBConnection.create()
  const path = join(dir, "sample.parquet")
  const query = `SELECT u::UBIGINT AS source, v::TEXT AS target, w::DECIMAL(20, 2) AS weight, {cost: w, via: [u, v]} AS more,
    DATE '2020-01-01' + u AS opened FROM (VALUES ${ROWS.map((row) => `(${row})`)}) AS links(u, v, w)`
  for (const [at, codec] of ["uncompressed", "uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4"].entries()) {
    const version = `V${1 + (at % 2)}`
    await database.run(
      `COPY (${query}) TO '${path.replaceAll("'", "''")}' (COMPRESSION ${codec}, PARQUET_VERSION ${version})`,
    )
    samples.push([`DuckDB's Parquet ${version} with ${codec}`, readFileSync(path)])
  }
  database.closeSync()
  return samples
}
