import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { type GraphInput, loadedSource } from "../builder/graph-source.js"
import { checkOptions, ReadOptions, RecipeOptions, Toggle } from "../builder/options.js"
import { type GraphOptions, readUndirected } from "../builder/read-graph.js"
import { type SimulationSettings, type SimulationSummary, simulateTables } from "../congest/simulate-tables.js"
import { requireDirectory } from "../formats/writers/endings.js"

/** Which distributed algorithm to run, and whether to store its tables. */
export interface SimulateOptions extends SimulationSettings, GraphOptions {}

const { params, seed, distances } = RecipeOptions
const Text = Schema.optional(Schema.String)
const FIELDS = { ...ReadOptions, algorithm: Text, params, seed, distances, out: Text, force: Toggle }

export const simulate = Effect.fnUntraced(function* (
  input: GraphInput,
  options: SimulateOptions = {},
): Effect.fn.Return<SimulationSummary, HopwiseError> {
  yield* attempt(() => checkOptions("simulate", FIELDS, options))
  const { out } = options
  if (out !== undefined) yield* attempt(() => requireDirectory(out, input))
  const load = Effect.map(readUndirected("simulate", input, options), (loaded) => ({
    graph: loaded.graph,
    source: loadedSource(input, options, loaded),
  }))
  return yield* simulateTables(load, options)
})
