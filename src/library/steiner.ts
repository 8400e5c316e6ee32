import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, attemptAsync } from "../base/attempt.js"
import { type HopwiseError, UsageError } from "../base/errors.js"
import type { GraphInput } from "../builder/graph-source.js"
import { TextOrNumber } from "../builder/options.js"
import { readUndirected } from "../builder/read-graph.js"
import { nodesNamed } from "../formats/lists/nodes.js"
import { readTerminals, type TerminalGroup } from "../formats/lists/terminals.js"
import type { LoadedGraph } from "../graph/loaded.js"
import * as Problem from "../problems/steiner/steiner.js"
import { checkSimulable, type SimulableOptions } from "./simulable.js"

/** Which nodes a forest must connect, and how to find it. */
export interface SteinerOptions extends SimulableOptions {
  /** Groups of nodes' names, or a CSV file of node,group. By default the terminals of a .stp file. */
  readonly terminals?: string | ReadonlyArray<ReadonlyArray<string | number>> | undefined
  /** The file's column of nodes, where it is not named like node: a name, or a number from 1. */
  readonly node?: string | undefined
}

/** A light forest that connects each group of terminals. */
export interface SteinerForest extends Problem.SteinerForest {
  readonly directed: false
}

const FIELDS = {
  terminals: Schema.optional(Schema.Union([Schema.String, Schema.Array(Schema.Array(TextOrNumber))])),
  node: Schema.optional(Schema.String),
}

export const steiner = Effect.fnUntraced(function* (
  input: GraphInput,
  given: SteinerOptions = {},
): Effect.fn.Return<SteinerForest, HopwiseError> {
  const options = yield* attempt(() => checkSimulable("steiner", FIELDS, given))
  if (input === "-" && given.terminals === "-") {
    const message = "The graph and the terminals can't both come from standard input."
    return yield* Effect.fail(new UsageError({ message, remedy: "Put one of them in a file." }))
  }
  const loaded = yield* readUndirected("steiner", input, given, typeof given.terminals === "string")
  const forest = yield* attemptAsync(async (signal) =>
    Problem.steinerForest(loaded.graph, await terminalsOf(loaded, given, signal), { ...options, signal }),
  )
  return { ...forest, directed: false }
})

async function terminalsOf(
  { graph: { names }, terminals: listed }: LoadedGraph,
  { terminals, node, member, encoding, onProgress }: SteinerOptions,
  signal: AbortSignal,
): Promise<TerminalGroup[]> {
  if (typeof terminals === "string") {
    const { groups, warnings } = await readTerminals(terminals, names, {
      node,
      member,
      isMemberShared: true,
      encoding,
      signal,
    })
    for (const message of warnings) onProgress?.({ _tag: "Warning", message })
    return groups
  }
  if (terminals) return terminals.map((group) => ({ nodes: nodesNamed(group, "terminal")(names) }))
  if (listed?.length) return listed.map((nodes) => ({ nodes }))
  throw new UsageError({
    message: "The graph's file names no terminals.",
    remedy: "Give --terminals a CSV file with the header node,group, or use a .stp file with T or TP lines.",
  })
}
