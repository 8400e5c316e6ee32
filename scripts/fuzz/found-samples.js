// Samples from a folder of the user's: each small file in it, and each folder of parts.
import { readdirSync, readFileSync, statSync } from "node:fs"
import { basename, join } from "node:path"
import { gunzipSync } from "node:zlib"
import { alone, folder, packers, unzip } from "./packers.js"

const MOST_BYTES = 2 ** 18
const NO_INPUT = /\.(md|sh|[cm]?js)$/
const OF_A_TABLE = /^(part[-._]|data_\d|_SUCCESS$|_delta_log$|metadata$|[^=]+=)/

/** It is unpacked where we can pack it again, since damage from without seldom gets past a checksum. */
async function opened(file, bytes) {
  try {
    if (bytes.toString("latin1", 0, 2) === "PK") return { members: await unzip(bytes), pack: packers.zip }
    return { members: { [file]: gunzipSync(bytes, { maxOutputLength: MOST_BYTES }) }, pack: packers.gz }
  } catch {
    return { members: { [file]: bytes }, pack: alone }
  }
}

const isSmallFile = (path) => {
  const stats = statSync(path, { throwIfNoEntry: false })
  return stats?.isFile() && stats.size <= MOST_BYTES
}

export async function foundSamples(dir) {
  const entries = readdirSync(dir, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))
  const samples = []
  if (entries.some(({ name }) => OF_A_TABLE.test(name))) {
    const names = readdirSync(dir, { recursive: true }).filter((name) => isSmallFile(join(dir, name)))
    const members = Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(dir, name))]))
    samples.push({ name: dir, file: basename(dir), members, pack: folder, reader: "graph" })
  }
  for (const entry of entries) {
    const path = join(dir, entry.name)
    if (entry.isDirectory()) samples.push(...(await foundSamples(path)))
    else if (isSmallFile(path) && !NO_INPUT.test(path))
      samples.push({ name: path, file: entry.name, ...(await opened(entry.name, readFileSync(path))) })
  }
  return samples.filter(({ members }) => Object.keys(members).length > 0)
}
