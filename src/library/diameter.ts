import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type { GraphInput } from "../builder/graph-source.js"
import { readUndirected } from "../builder/read-graph.js"
import * as Problem from "../problems/diameter.js"
import { checkSimulable, type SimulableOptions } from "./simulable.js"

/** How to find a diameter: by searches, or on the simulator. */
export interface DiameterOptions extends SimulableOptions {
  /** The most searches in a component, after which it gives bounds; by default 1000. A simulation makes none. */
  readonly searches?: number | undefined
}

/** A weighted diameter, or bounds on it. With several components, the largest of theirs. */
export interface Diameter extends Problem.Diameter {
  readonly directed: false
}

const FIELDS = { searches: Schema.optional(Schema.Int.check(Schema.isGreaterThan(0))) }

export const diameter = Effect.fnUntraced(function* (
  input: GraphInput,
  given: DiameterOptions = {},
): Effect.fn.Return<Diameter, HopwiseError> {
  const options = yield* attempt(() => checkSimulable("diameter", FIELDS, given))
  const { graph } = yield* readUndirected("diameter", input, given)
  const found = yield* attemptAsync((signal) =>
    Problem.diameter(graph, { ...options, searches: given.searches, signal }),
  )
  return { ...found, directed: false }
})
