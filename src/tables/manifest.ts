/** manifest.json: written last, it marks a directory complete and vouches for every other file. */

import { join } from "node:path"
import * as Schema from "effect/Schema"
import { decode } from "../base/decode.js"
import { writeDurably } from "../base/durable.js"
import { quote, UsageError } from "../base/errors.js"
import { GRAPH_FILE, MANIFEST, OUTPUT_FILE, OUTPUT_KINDS } from "./file-names.js"
import { checksumOf, type ManifestFile, readManifestFile } from "./manifest-file.js"
import { damaged } from "./stored-file.js"

/** The latest version of a directory. */
export const FORMAT_VERSION = 3

/** The layouts of versions 1 and 2 that builds still write. */
const EARLY_LAYOUTS = [1, 2, 3, 5, 6, 10, 48, 49]

/** A directory has the oldest version that describes it, so that older releases open what they can, and refuse the rest. */
export const versionFor = (
  layout: number,
  { directed, required }: Pick<Manifest, "directed" | "required">,
): Manifest["version"] => (required !== undefined || !EARLY_LAYOUTS.includes(layout) ? 3 : directed ? 2 : 1)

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
  version: Schema.Literals([1, 2, FORMAT_VERSION]),
  directed: Schema.optional(Schema.Literal(true)),
  previous: Schema.optional(Digest),
  required: Schema.optional(Schema.Array(Count)),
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

export function writeManifest(dir: string, manifest: Manifest): void {
  writeDurably(join(dir, MANIFEST), [`${JSON.stringify({ ...manifest, checksum: checksumOf(manifest) }, null, 2)}\n`])
}

export function readManifest(dir: string, { content }: ManifestFile = readManifestFile(dir)): Manifest {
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
