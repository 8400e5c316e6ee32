import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, attemptLong } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { checkOptions, Seed, Toggle } from "../builder/options.js"
import { isGenerated } from "../formats/writers/earlier-edges.js"
import { edgeFileWriter, namedEdges } from "../formats/writers/edge-files.js"
import * as Generators from "../graph/generators/index.js"
import { checkEdgeFile, type EdgeOutput, writeEdges } from "./edge-output.js"

/** The size and seed of a graph to generate, and where to put it. */
export interface GenerateOptions<Out extends string | undefined = string | undefined>
  extends Generators.GenerateOptions {
  /** The edge list, .csv or .jsonl file to write, or "-" for standard output. A name that ends in .gz compresses it. */
  readonly out?: Out
  /** Replaces a file in the way that is protected, or is no earlier output of the same kind. */
  readonly force?: boolean | undefined
}

/** The size of a generated graph, and its file or its edges. */
export type Generated<Out extends string | undefined = string | undefined> = {
  readonly family: string
  readonly nodes: number
  readonly edges: number
} & EdgeOutput<Out>

const { optional, Finite, String: Text } = Schema
const FIELDS = { nodes: Finite, seed: Seed, stretch: optional(Finite), out: optional(Text), force: Toggle }

export const generate = Effect.fnUntraced(function* (
  family: string,
  options: GenerateOptions,
): Effect.fn.Return<Generated, HopwiseError> {
  yield* attempt(() => checkOptions("generate", FIELDS, options))
  const { out, force = false } = options
  if (out !== undefined) yield* attempt(() => checkEdgeFile(out, { force }))
  const { graph, weighted } = yield* attemptLong(() => Generators.generate(String(family), options))
  const size = { family, nodes: graph.nodeCount, edges: graph.edgeCount }
  if (out === undefined) {
    return {
      ...size,
      edgeList: Array.from(namedEdges(graph, true), (edge) => (weighted ? edge : ([edge[0], edge[1]] as const))),
    }
  }
  const toText = yield* attempt(() => edgeFileWriter(out, graph))
  yield* writeEdges(out, toText({ graph, weighted }), { force }, isGenerated)
  return { ...size, out }
})
