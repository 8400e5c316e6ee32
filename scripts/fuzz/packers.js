// Ways to pack a sample's members, which map names to bytes. Each gives a file's bytes, or a folder's members.
import { execFileSync } from "node:child_process"
import { buffer } from "node:stream/consumers"
import { gzipSync } from "node:zlib"
import yauzl from "yauzl"
import { tar, zip, zstd } from "../../test/formats/packings.js"

export const alone = (members) => Buffer.concat(Object.values(members))
export const folder = (members) => members

const by =
  (program, ...flags) =>
  (members) =>
    execFileSync(program, ["-c", ...flags], { input: alone(members), maxBuffer: Number.POSITIVE_INFINITY })

/** By the ending that they give a file's name. */
export const packers = {
  gz: (members) => Buffer.concat(Object.values(members).map((bytes) => gzipSync(bytes))),
  bz2: by("bzip2", "-1"),
  xz: by("xz", "-0"),
  zst: by("zstd"),
  zip,
  tar,
  "tar.gz": (members) => gzipSync(tar(members)),
}

/** Parquet's codecs, with LZ4 as one run of literals. */
const lz4 = (bytes) => {
  const more =
    bytes.length < 15 ? [] : [...Array(Math.floor((bytes.length - 15) / 255)).fill(255), (bytes.length - 15) % 255]
  return Buffer.from([Math.min(15, bytes.length) << 4, ...more, ...bytes])
}
export const codecs = {
  GZIP: (bytes) => gzipSync(bytes),
  ZSTD: (bytes) => zstd(Buffer.from(bytes)),
  LZ4_RAW: lz4,
  // Hadoop's framing.
  LZ4: (bytes) =>
    Buffer.concat([Buffer.from(Uint32Array.of(bytes.length, lz4(bytes).length).buffer).swap32(), lz4(bytes)]),
}

/** The members of a zip file. */
export async function unzip(bytes) {
  const archive = await yauzl.fromBufferPromise(bytes)
  const members = {}
  for await (const entry of archive.eachEntry())
    members[entry.fileName] = await buffer(await archive.openReadStreamPromise(entry))
  return members
}
