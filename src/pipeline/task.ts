/** What crosses to a worker and back. Apart from `SharedMemory`, all of it is small and survives JSON. */

import { sha256 } from "../base/files.js"
import type { HeadedFile, StoredFile } from "../tables/stored-file.js"
import type { Note, ShardedStage, StagePath } from "./stage.js"

export type Params = Readonly<Record<string, number | string | boolean>>

/** Everything that decides a build's bytes. */
export interface Recipe {
  readonly scheme: string
  readonly params: Params
  readonly seed: string
  readonly distances: boolean
  /** Absent otherwise, since the names of stored files follow from the recipe. */
  readonly directed?: true | undefined
  /** In a rebuild, the checksum of the previous build's manifest. */
  readonly previous?: string | undefined
  /** The nodes that must be landmarks, ascending; absent if none must. */
  readonly required?: ReadonlyArray<number> | undefined
  readonly addressing: "label" | "name"
  readonly stretchBound: number
  readonly blockSize: number
  readonly graph: StoredFile
}

/** A stage whose inputs are finished. */
export interface StageRef {
  readonly name: string
  readonly path: StagePath
  readonly key: string
  readonly shards: number
  /** It is one job, whose output threads share. */
  readonly single: boolean
}

/** Names all that a stage's checkpoints depend on. */
export const stageKey = (
  recipe: Recipe,
  { name, version }: Pick<ShardedStage<unknown>, "name" | "version">,
  shards: number,
  inputs: Task["inputs"],
): string =>
  sha256([
    JSON.stringify([recipe, name, version, shards, Object.entries(inputs).map(([alias, { key }]) => [alias, key])]),
  ])

/** One shard to run. Running it twice is harmless: a checkpoint that is already there, and whole, is kept. */
export interface Task {
  /** The output directory, as an absolute path. */
  readonly dir: string
  /** In a rebuild, where the previous build is. It may move between runs, so it is no part of the recipe. */
  readonly previousDir?: string | undefined
  readonly recipe: Recipe
  readonly stage: StageRef
  readonly inputs: Readonly<Record<string, StageRef>>
  readonly shard: number
}

/** Bundles that the threads of one process share: graphs by their digests, and the outputs of jobs by their key. */
export type SharedMemory = Readonly<Record<string, Uint8Array>>

/** What a shard has to say besides its data. */
export interface Remarks {
  readonly notes: Readonly<Record<string, Note>>
  readonly warnings: ReadonlyArray<string>
  /** The file of the finished directory that it wrote, if any. */
  readonly file?: HeadedFile | undefined
}

export interface Receipt extends Remarks {
  /** An earlier run had finished it. */
  readonly reused: boolean
  /** How many it wrote. */
  readonly bytes: number
  /** How long its thread took, with any set-up. */
  readonly seconds: number
}
