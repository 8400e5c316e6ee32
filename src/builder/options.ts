/** What a build can be told, and the options that other functions share with it. Programs, job files and flags all come through here. */
import * as Schema from "effect/Schema"
import { decodeOptions } from "../base/decode.js"

const optional = Schema.optional
export const TextOrNumber = Schema.Union([Schema.String, Schema.Finite])
export const Toggle = optional(Schema.Boolean)
export const Seed = optional(TextOrNumber)
export const Listener = optional(Schema.instanceOf(Function))
export const Workers = Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: 1024 }))

export const ReadOptions = {
  /** The file's format, such as "csv" or "graphml". By default its content decides. */
  format: optional(Schema.String),
  /** Which file of an archive or a folder to read, or which sheet of a workbook. */
  member: optional(Schema.String),
  /** The attribute or column that holds the weights: a name, or a number from 1. */
  weight: optional(TextOrNumber),
  /** Counts hops, whatever weights the graph has. */
  unweighted: Toggle,
  /** Keeps one-way links one-way. */
  directed: Toggle,
  /** The attribute or column with the weight of the opposite arc. It implies `directed`. */
  reverseWeight: optional(TextOrNumber),
  /** The attribute or column that says which links are one-way, which implies `directed`; or "none". By default its name tells. */
  direction: optional(TextOrNumber),
  /** The column of an edge's first node: a name, or a number from 1. */
  source: optional(TextOrNumber),
  /** The column of an edge's second node. */
  target: optional(TextOrNumber),
  /** The attribute that names nodes, in place of their ids. */
  nodeName: optional(Schema.String),
  /** The text's encoding, such as "windows-1252". By default it is detected. */
  encoding: optional(Schema.String),
}

/** With the graph, these decide the bytes of a fresh build. */
export const RecipeOptions = {
  scheme: optional(Schema.String),
  params: optional(Schema.Record(Schema.String, Schema.Union([TextOrNumber, Schema.Boolean]))),
  /** The nodes that must be landmarks, or a file that lists them. */
  landmarks: optional(Schema.Union([Schema.NonEmptyString, Schema.Array(TextOrNumber)])),
  /** That file's column of nodes, where it is not named like node: a name, or a number from 1. */
  node: optional(TextOrNumber),
  /** The same seed gives the same bytes. */
  seed: Seed,
  /** Also stores what distance queries need. */
  distances: Toggle,
}

export const MachineOptions = {
  /** Worker threads; by default one a core. */
  workers: optional(Workers),
  /** The budget of the whole process: bytes, or a size such as "2GB". By default 75% of the machine or container. */
  memory: optional(TextOrNumber),
}

export const Settings = Schema.Struct({
  ...ReadOptions,
  /** The directory to write, or to resume. */
  out: Schema.NonEmptyString,
  /** An earlier build whose addresses, ports and options to keep. */
  previous: optional(Schema.NonEmptyString),
  ...RecipeOptions,
  ...MachineOptions,
  /** The URL of a Redis server, through which workers on other machines run the shards. */
  queue: optional(Schema.String),
  /** Replaces another build in the directory. */
  force: Toggle,
})

export type Settings = typeof Settings.Type

export const checkSettings = (given: unknown): Settings => decodeOptions("build", Settings, given)

/** Throws unless a function's options are these, with perhaps an `onProgress`. */
export function checkOptions(command: string, fields: Record<string, Schema.Decoder<unknown>>, given: unknown): void {
  decodeOptions(command, Schema.Struct({ onProgress: Listener, ...fields }), given)
}

/** Whether the graph is to keep its directions, which a reverse weight or a column of them implies. */
export const wantsDirected = (settings: Pick<Settings, "directed" | "reverseWeight" | "direction">): boolean =>
  settings.directed ?? (settings.reverseWeight !== undefined || (settings.direction ?? "none") !== "none")

export const DEFAULT_SEED = "hopwise"
