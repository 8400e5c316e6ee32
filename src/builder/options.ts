/** What a build can be told. The library, job files and flags all come through this one schema. */
import * as Schema from "effect/Schema"
import { decodeOptions } from "../base/decode.js"

const optional = Schema.optional
const TextOrNumber = Schema.Union([Schema.String, Schema.Finite])

export const ReadOptions = {
  format: optional(Schema.String),
  member: optional(Schema.String),
  weight: optional(TextOrNumber),
  unweighted: optional(Schema.Boolean),
  directed: optional(Schema.Boolean),
  reverseWeight: optional(TextOrNumber),
  source: optional(TextOrNumber),
  target: optional(TextOrNumber),
  nodeName: optional(Schema.String),
  encoding: optional(Schema.String),
}

export const Workers = Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: 1024 }))

export const Settings = Schema.Struct({
  ...ReadOptions,
  out: Schema.NonEmptyString,
  previous: optional(Schema.NonEmptyString),
  scheme: optional(Schema.String),
  params: optional(Schema.Record(Schema.String, Schema.Union([TextOrNumber, Schema.Boolean]))),
  landmarks: optional(Schema.Union([Schema.NonEmptyString, Schema.Array(TextOrNumber)])),
  seed: optional(TextOrNumber),
  distances: optional(Schema.Boolean),
  workers: optional(Workers),
  memory: optional(TextOrNumber),
  queue: optional(Schema.String),
  force: optional(Schema.Boolean),
})

export type Settings = typeof Settings.Type

export const checkSettings = (given: unknown): Settings => decodeOptions("build", Settings, given)

/** Whether the graph is to keep its directions, which a reverse weight implies. */
export const wantsDirected = ({ directed, reverseWeight }: Pick<Settings, "directed" | "reverseWeight">): boolean =>
  directed ?? reverseWeight !== undefined

export const DEFAULT_SEED = "hopwise"
