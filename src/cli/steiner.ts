import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { attempt, attemptAsync } from "../base/attempt.js"
import { UsageError } from "../base/errors.js"
import { counted } from "../base/format.js"
import type { TerminalGroup } from "../formats/lists/terminals.js"
import type { LoadedGraph } from "../graph/loaded.js"
import type { SteinerForest } from "../problems/steiner/steiner.js"
import { optional } from "./flags/common.js"
import { graphArgument, readFlags, readUndirected } from "./flags/graph.js"
import { skeletonFlags, skeletonOptions } from "./flags/skeleton.js"
import { describeCost } from "./simulate.js"
import { print, warn } from "./terminal/output.js"

export const steinerCommand = Command.make(
  "steiner",
  {
    path: graphArgument,
    terminals: optional(Flag.String("terminals"), "A CSV file of node,group (default: the terminals of a .stp file)."),
    ...skeletonFlags,
    ...readFlags,
  },
  Effect.fnUntraced(function* (flags) {
    const options = yield* attempt(() => skeletonOptions("steiner", flags))
    if (flags.path === "-" && flags.terminals === "-") {
      const message = "The graph and the terminals can't both come from standard input."
      return yield* Effect.fail(new UsageError({ message, remedy: "Put one of them in a file." }))
    }
    const loaded = yield* readUndirected("steiner", flags.path, flags)
    const forest = yield* attemptAsync(async (signal) => {
      const terminals = await terminalsOf(loaded, flags, signal)
      const { steinerForest } = await import("../problems/steiner/steiner.js")
      return steinerForest(loaded.graph, terminals, { ...options, signal })
    })
    yield* print(flags.json, { ...forest, directed: false }, describe)
  }),
).pipe(Command.withDescription("Find a light forest that connects each group of terminals."))

async function terminalsOf(
  loaded: LoadedGraph,
  { terminals: path, encoding }: { readonly terminals: string | undefined; readonly encoding: string | undefined },
  signal: AbortSignal,
): Promise<TerminalGroup[]> {
  if (path !== undefined) {
    const { readTerminals } = await import("../formats/lists/terminals.js")
    const { groups, warnings } = await readTerminals(path, loaded.graph.names, { encoding, signal })
    warnings.forEach(warn)
    return groups
  }
  if (loaded.terminals?.length) return loaded.terminals.map((nodes) => ({ nodes }))
  throw new UsageError({
    message: "The graph's file names no terminals.",
    remedy: "Give --terminals a CSV file with the header node,group, or use a .stp file with T or TP lines.",
  })
}

const describe = ({ weight, terminals, groups, edges, simulation }: SteinerForest): string[] => [
  `A forest of weight ${weight} connects ${counted(terminals, "terminal")} in ${counted(groups, "group")} with ${counted(edges.length, "edge")}.`,
  ...edges.map(([from, to]) => `  ${from} — ${to}`),
  ...(simulation ? describeCost(simulation) : []),
]
