import { existsSync, realpathSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, attemptAsync } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { isStandardOutput, requireFileName } from "../base/files.js"
import type { GraphInput } from "../builder/graph-source.js"
import { checkOptions, ReadOptions, RecipeOptions } from "../builder/options.js"
import { checkParams } from "../builder/params.js"
import { type GraphOptions, readUndirected } from "../builder/read-graph.js"
import type { SchemeParams } from "../builder/scheme-choice.js"
import { edgeFileWriter, namedEdges } from "../formats/writers/edge-files.js"
import * as Problem from "../problems/spanner.js"
import { requireUniformWeights } from "../schemes/parts/unit-weights.js"
import { pelegUpfal } from "../schemes/peleg-upfal/scheme.js"
import { type EdgeOutput, writeText } from "./edge-output.js"

/** How sparse a spanner is to be, and where to put it. */
export interface SpannerOptions<Out extends string | undefined = string | undefined> extends GraphOptions {
  /** A higher `k` keeps fewer edges. */
  readonly params?: SchemeParams<"peleg-upfal"> | undefined
  /** The edge list, .csv or .jsonl file to write, or "-" for standard output. */
  readonly out?: Out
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

const FIELDS = { ...ReadOptions, params: RecipeOptions.params, out: Schema.optional(Schema.String) }

export const spanner = Effect.fnUntraced(function* (
  input: GraphInput,
  options: SpannerOptions = {},
): Effect.fn.Return<Spanner, HopwiseError> {
  yield* attempt(() => checkOptions("spanner", FIELDS, options))
  const { out, params = {} } = options
  if (out !== undefined && !isStandardOutput(out)) yield* attempt(() => checkDestination(out, input))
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
  yield* writeText(file.out, file.toText({ graph: sparse, weighted }))
  return { ...facts, out: file.out }
})

function checkDestination(out: string, input: GraphInput): void {
  requireFileName(out)
  if (typeof input !== "string" || !existsSync(out) || !existsSync(input)) return
  if (realpathSync(out) !== realpathSync(input)) return
  throw new UsageError({
    message: `${quote(out, 400)} is the graph itself, whose other edges would be lost.`,
    remedy: "Give --out another file.",
  })
}
