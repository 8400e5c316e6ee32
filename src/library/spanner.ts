import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type { GraphInput } from "../builder/graph-source.js"
import { checkOptions, ReadOptions, RecipeOptions, Toggle } from "../builder/options.js"
import { checkParams } from "../builder/params.js"
import { type GraphOptions, readUndirected } from "../builder/read-graph.js"
import type { SchemeParams } from "../builder/scheme-choice.js"
import { isSpannerOf } from "../formats/writers/earlier-edges.js"
import { edgeFileWriter, namedEdges } from "../formats/writers/edge-files.js"
import * as Problem from "../problems/spanner.js"
import { requireUniformWeights } from "../schemes/parts/unit-weights.js"
import { pelegUpfal } from "../schemes/peleg-upfal/scheme.js"
import { guardOf } from "../tables/provenance.js"
import { checkEdgeFile, type EdgeOutput, writeEdges } from "./edge-output.js"

/** How sparse a spanner is to be, and where to put it. */
export interface SpannerOptions<Out extends string | undefined = string | undefined> extends GraphOptions {
  /** A higher `k` keeps fewer edges. */
  readonly params?: SchemeParams<"peleg-upfal"> | undefined
  /** The edge list, .csv or .jsonl file to write, or "-" for standard output. */
  readonly out?: Out
  /** Replaces a file in the way that is protected, or is no earlier output of the same kind. */
  readonly force?: boolean | undefined
}

/** A spanner's size and promise, and its file or its edges. */
export type Spanner<Out extends string | undefined = string | undefined> = {
  readonly k: number
  /** No distance grows more than so many times. */
  readonly stretchBound: number
  readonly directed: false
  readonly nodes: number
  readonly edges: number
  /** Those of the whole graph. */
  readonly graphEdges: number
} & EdgeOutput<Out>

const FIELDS = { ...ReadOptions, params: RecipeOptions.params, out: Schema.optional(Schema.String), force: Toggle }

export const spanner = Effect.fnUntraced(function* (
  input: GraphInput,
  options: SpannerOptions = {},
): Effect.fn.Return<Spanner, HopwiseError> {
  yield* attempt(() => checkOptions("spanner", FIELDS, options))
  const { out, params = {} } = options
  const guard = guardOf(options, { inputs: [input] })
  if (out !== undefined) yield* attempt(() => checkEdgeFile(out, guard))
  const k = Number((yield* attempt(() => checkParams(pelegUpfal, params))).k)
  const { graph, weighted } = yield* readUndirected("spanner", input, options)
  yield* attempt(() => requireUniformWeights(graph, "The spanner"))
  const file = out === undefined ? undefined : { out, toText: yield* attempt(() => edgeFileWriter(out, graph)) }
  const sparse = yield* attemptAsync((signal) => Problem.spanner(graph, k, signal))
  const facts = {
    k,
    stretchBound: pelegUpfal.stretch({ k }),
    directed: false,
    nodes: graph.nodeCount,
    edges: sparse.edgeCount,
    graphEdges: graph.edgeCount,
  } as const
  if (!file)
    return { ...facts, edgeList: Array.from(namedEdges(sparse), ([source, target]) => [source, target] as const) }
  yield* writeEdges(file.out, file.toText({ graph: sparse, weighted }), guard, isSpannerOf(graph))
  return { ...facts, out: file.out }
})
