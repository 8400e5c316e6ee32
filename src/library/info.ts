import * as Effect from "effect/Effect"
import { attempt, attemptLong } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type { GraphInput } from "../builder/graph-source.js"
import { checkOptions, ReadOptions } from "../builder/options.js"
import { type GraphOptions, readGraph } from "../builder/read-graph.js"
import { type Description, describeGraph } from "../metric/describe.js"

/** A graph's size and shape, and how its file was read. */
export interface GraphInfo extends Description {
  readonly warnings: ReadonlyArray<string>
}

export const info = Effect.fnUntraced(function* (
  graph: GraphInput,
  options: GraphOptions = {},
): Effect.fn.Return<GraphInfo, HopwiseError> {
  yield* attempt(() => checkOptions("info", ReadOptions, options))
  const loaded = yield* readGraph(graph, options)
  return { ...(yield* attemptLong(() => describeGraph(loaded))), warnings: loaded.warnings }
})
