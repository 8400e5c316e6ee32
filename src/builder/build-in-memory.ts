/** A build without a directory, workers or checkpoints. */
import * as Effect from "effect/Effect"
import { mapValues } from "../base/arrays.js"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { InMemory } from "../pipeline/in-memory.js"
import { loadStage } from "../pipeline/load-stage.js"
import { notesOf } from "../pipeline/notes.js"
import { describeBuild } from "../pipeline/outcome.js"
import type { Inputs } from "../pipeline/stage.js"
import { describeRecipe, describeResult, inBuildSpan } from "../pipeline/telemetry.js"
import { planOf } from "../schemes/registry.js"
import { joinChunks } from "../tables/codecs/bundle.js"
import { shardFile } from "../tables/file-names.js"
import { Store } from "../tables/store.js"
import { headedFile } from "../tables/stored-file.js"
import type { BuildOptions } from "./build.js"
import { graphSource } from "./graph-source.js"
import { checkOptions, MachineOptions, ReadOptions, RecipeOptions } from "./options.js"
import { readRecipe } from "./recipe.js"

/** The options of `build`, without those for a directory. One thread does the work, whatever `workers` allows. */
export type InMemoryOptions<Id extends string = string> = Omit<
  BuildOptions<Id>,
  "out" | "previous" | "force" | "queue" | "memory"
>

const FIELDS = { ...ReadOptions, ...RecipeOptions, workers: MachineOptions.workers }
const PLACE = "memory"

export const buildStore = Effect.fnUntraced(function* ({
  graph: input,
  ...options
}: InMemoryOptions): Effect.fn.Return<Store, HopwiseError> {
  yield* attempt(() => checkOptions("build", FIELDS, options))
  const { onProgress: report = () => {} } = options
  const recipeFor = yield* attemptAsync((signal) => readRecipe(options, signal))
  const { graph, bytes, file } = yield* loadStage(graphSource(input, options), report)
  const recipe = { ...(yield* attempt(() => recipeFor(graph, report))), graph: file }
  yield* describeRecipe(recipe, graph)
  const finished = yield* attemptAsync(async (signal) =>
    new InMemory(graph, recipe, { signal, report }).finishAll((await planOf(recipe)) as Inputs),
  )
  const contents: Record<string, Uint8Array> = {}
  const files = mapValues(finished, (stage, kind) =>
    stage.files.map(({ head, body }, shard) => {
      const path = `${kind}/${shardFile(shard)}`
      contents[path] = joinChunks([head, body])
      return headedFile(path, head, body)
    }),
  )
  const manifest = describeBuild(PLACE, recipe, graph, { notes: notesOf(finished), files, contents })
  yield* describeResult(manifest, false)
  return new Store({ dir: PLACE, manifest, graphBytes: bytes, contents })
}, inBuildSpan)
