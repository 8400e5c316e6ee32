/** What an unfinished build has written down about itself: enough to resume it, refuse another, and show its status. */

import { writeFileSync } from "node:fs"
import { join } from "node:path"
import * as Schema from "effect/Schema"
import { readIfValid } from "../../base/decode.js"
import { putInPlace, writeDurably } from "../../base/durable.js"
import { onFile } from "../../base/files.js"
import { GRAPH_FILE, WORK } from "../../tables/file-names.js"
import { Facts } from "../../tables/provenance.js"

const Journal = Schema.Struct({
  scheme: Schema.String,
  params: Schema.Record(Schema.String, Schema.Union([Schema.Finite, Schema.String, Schema.Boolean])),
  seed: Schema.String,
  distances: Schema.Boolean,
  directed: Schema.optional(Schema.Literal(true)),
  previous: Schema.optional(Schema.String),
  required: Schema.optional(Schema.Array(Schema.Int)),
  nodes: Schema.Int,
  edges: Schema.Int,
  graph: Schema.Struct({
    path: Schema.String.check(Schema.isPattern(GRAPH_FILE)),
    bytes: Schema.Int,
    sha256: Schema.String,
  }),
  /** Names the input file as it was read. While it matches, the stored graph stands in for reading it again. */
  fingerprint: Schema.NullOr(Schema.String),
  loadWarnings: Schema.Array(Schema.String),
  /** Names the manifest that the build was allowed to replace; null if there was none. */
  replaces: Schema.optional(Schema.NullOr(Schema.String)),
  detected: Schema.optional(Facts),
})
export type Journal = typeof Journal.Type

const Stages = Schema.Array(
  Schema.Struct({
    stage: Schema.String,
    key: Schema.String.check(Schema.isPattern(/^[0-9a-f]+$/)),
    shards: Schema.Int,
  }),
)
export type Stages = typeof Stages.Type

const journalPath = (dir: string): string => join(dir, WORK, "job.json")
const stagesPath = (dir: string): string => join(dir, WORK, "stages.json")

/** Checkpoints vouch for themselves, so a journal that can't be read is as good as none. */
export const readJournal = (dir: string): Journal | undefined => readIfValid(journalPath(dir), Journal)

export const writeJournal = (dir: string, journal: Journal): void =>
  writeDurably(journalPath(dir), [JSON.stringify(journal)])

export const readStages = (dir: string): Stages => readIfValid(stagesPath(dir), Stages) ?? []

/** Only `status` reads this, so it is not worth a sync. */
export const writeStages = (dir: string, stages: Stages): void =>
  onFile("write", stagesPath(dir), () => {
    writeFileSync(`${stagesPath(dir)}.new`, JSON.stringify(stages))
    putInPlace(`${stagesPath(dir)}.new`, stagesPath(dir))
  })
