/** manifest.json: written last, it marks a directory complete and vouches for every other file. */

import { existsSync, fstatSync, readFileSync } from "node:fs"
import { join } from "node:path"
import * as Schema from "effect/Schema"
import { decode } from "../base/decode.js"
import { writeDurably } from "../base/durable.js"
import { quote, UsageError } from "../base/errors.js"
import { errorCode, fileError, READ_STORED, sha256, withFile } from "../base/files.js"
import type { Graph } from "../graph/graph.js"
import { GRAPH_FILE, holdsOwnFiles, MANIFEST, OUTPUT_FILE, OUTPUT_KINDS, WORK } from "./file-names.js"
import { damaged } from "./stored-file.js"

/** The latest version of a directory. */
export const FORMAT_VERSION = 2

/** A directory has the oldest version that describes it, so that older releases open what they can, and refuse the rest. */
export const formatOf = ({ directed }: Pick<Graph, "directed">): Pick<Manifest, "version" | "directed"> =>
  directed ? { version: 2, directed } : { version: 1 }

const LARGEST_MANIFEST = 256 << 20

const Count = Schema.Int.check(Schema.isGreaterThanOrEqualTo(0))
const Digest = Schema.String.check(Schema.isPattern(/^[0-9a-f]{64}$/))
const Spread = Schema.Struct({ mean: Schema.Finite, median: Schema.Finite, max: Schema.Finite })
const Values = Schema.Record(Schema.String, Schema.Union([Schema.Finite, Schema.String, Schema.Boolean]))
const storedAt = (pattern: RegExp) => ({
  path: Schema.String.check(Schema.isPattern(pattern)),
  bytes: Count,
  sha256: Digest,
})
const Outputs = Schema.Array(Schema.Struct({ ...storedAt(OUTPUT_FILE), headBytes: Count, headCrc32: Count }))

const Manifest = Schema.Struct({
  format: Schema.Literal("hopwise"),
  version: Schema.Literals([1, FORMAT_VERSION]),
  directed: Schema.optional(Schema.Literal(true)),
  scheme: Schema.String,
  params: Values,
  seed: Schema.String,
  distances: Schema.Boolean,
  addressing: Schema.Literals(["label", "name"]),
  nodes: Count,
  edges: Count,
  components: Count,
  stretchBound: Schema.Finite,
  entries: Spread,
  bytes: Spread,
  notes: Values,
  blockSize: Schema.Int.check(Schema.isGreaterThan(0)),
  graph: Schema.Struct(storedAt(GRAPH_FILE)),
  tables: Outputs,
  sketches: Outputs,
  legend: Outputs,
})

export type Manifest = typeof Manifest.Type

const checksumOf = (content: object): string => sha256([JSON.stringify(content)])

export function writeManifest(dir: string, manifest: Manifest): void {
  writeDurably(join(dir, MANIFEST), [`${JSON.stringify({ ...manifest, checksum: checksumOf(manifest) }, null, 2)}\n`])
}

export function readManifest(dir: string): Manifest {
  const { checksum, ...content } = readJson(dir)
  if (content.format !== "hopwise")
    throw holdsOwnFiles(dir) ? damaged(dir, MANIFEST, "it names another format") : noTables(dir)
  if (checksum !== checksumOf(content)) throw damaged(dir, MANIFEST, "it was changed after the build")
  if (typeof content.version === "number" && content.version > FORMAT_VERSION) {
    throw new UsageError({
      message: `${quote(dir, 400)} has format version ${content.version}; this Hopwise reads up to ${FORMAT_VERSION}.`,
      remedy: "Upgrade Hopwise.",
    })
  }
  const manifest = decode(Manifest, content, (reason) => damaged(dir, MANIFEST, reason))
  const blocks = Math.ceil(manifest.nodes / manifest.blockSize)
  if (manifest.tables.length !== blocks || manifest.sketches.length !== (manifest.distances ? blocks : 0)) {
    throw damaged(dir, MANIFEST, "its files don't cover its nodes")
  }
  const misplaced = OUTPUT_KINDS.some((kind) => manifest[kind].some(({ path }) => !path.startsWith(kind)))
  if (misplaced || manifest.legend.length > 1) throw damaged(dir, MANIFEST, "it lists a file in the wrong place")
  return manifest
}

function readJson(dir: string): Record<string, unknown> {
  const path = join(dir, MANIFEST)
  try {
    const text = withFile(path, READ_STORED, (file) => {
      const stats = fstatSync(file)
      if (!stats.isFile() || stats.size > LARGEST_MANIFEST) throw damaged(dir, MANIFEST, "it is not a manifest")
      return readFileSync(file, "utf8")
    })
    return { ...JSON.parse(text) }
  } catch (error) {
    if (error instanceof SyntaxError)
      throw holdsOwnFiles(dir) ? damaged(dir, MANIFEST, "it is not JSON") : noTables(dir)
    if (errorCode(error) === "ELOOP") throw damaged(dir, MANIFEST, "it is a symbolic link")
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") throw noTables(dir)
    throw fileError(error, "read", path)
  }
}

function noTables(dir: string): Error {
  if (existsSync(join(dir, WORK))) {
    return new UsageError({
      message: `The build in ${quote(dir, 400)} is not finished.`,
      remedy: "Run its build command again to resume it; `hopwise status` shows how far it is.",
    })
  }
  if (holdsOwnFiles(dir)) return damaged(dir, MANIFEST, "it is missing")
  return new UsageError({
    message: `${quote(dir, 400)} ${existsSync(dir) ? "holds no Hopwise tables" : "does not exist"}.`,
    remedy: "Name a directory that `hopwise build --out` wrote.",
  })
}
