/** What travels through Redis: the keys that name one shard, and its receipt. Never code, graphs or tables. */
import { isAbsolute } from "node:path"
import * as Schema from "effect/Schema"
import { decode } from "../../base/decode.js"
import { EnvironmentError, quote } from "../../base/errors.js"
import { VERSION } from "../../base/version.js"
import type { Task } from "../../pipeline/task.js"
import { GRAPH_FILE } from "../../tables/file-names.js"

export const QUEUE_NAME = "hopwise"

/** A key among the queue's own, which are all that its user needs to be allowed. */
export const keyOf = (name: string): string => `bull:${QUEUE_NAME}:${name}`

export interface ShardJob {
  readonly version: string
  readonly task: Task
}

const Count = Schema.Int.check(Schema.isGreaterThanOrEqualTo(0))
const Digest = Schema.String.check(Schema.isPattern(/^[0-9a-f]{64}$/))
const StageRef = Schema.Struct({
  name: Schema.String,
  path: Schema.Array(Schema.Union([Schema.String, Count])),
  key: Digest,
  shards: Count,
  single: Schema.Boolean,
})
const TaskShape = Schema.Struct({
  dir: Schema.String,
  previousDir: Schema.optional(Schema.String),
  recipe: Schema.Struct({
    scheme: Schema.String,
    params: Schema.Record(Schema.String, Schema.Union([Schema.Finite, Schema.String, Schema.Boolean])),
    seed: Schema.String,
    distances: Schema.Boolean,
    directed: Schema.optional(Schema.Literal(true)),
    previous: Schema.optional(Digest),
    required: Schema.optional(Schema.Array(Count)),
    addressing: Schema.Literals(["label", "name"]),
    stretchBound: Schema.Finite,
    blockSize: Count,
    graph: Schema.Struct({ path: Schema.String.check(Schema.isPattern(GRAPH_FILE)), bytes: Count, sha256: Digest }),
  }),
  stage: StageRef,
  inputs: Schema.Record(Schema.String, StageRef),
  shard: Count,
})

const refusal = (reason: string): EnvironmentError =>
  new EnvironmentError({
    message: `The job was refused: ${reason}.`,
    remedy: "Run the same version of Hopwise on every host, then run the same command again.",
  })

/** The task of a job that this version can run. */
export function taskOf(job: ShardJob | null): Task {
  if (job?.version !== VERSION) {
    throw refusal(`it is for Hopwise ${quote(String(job?.version))}, and this worker is version ${VERSION}`)
  }
  const { dir, previousDir = dir, shard, stage } = decode(TaskShape, job.task, refusal)
  if (!isAbsolute(dir) || !isAbsolute(previousDir) || shard >= stage.shards)
    throw refusal("it names no shard of a build")
  // Not the decoded copy: a stage's key depends on the order of the recipe's fields.
  return job.task
}
