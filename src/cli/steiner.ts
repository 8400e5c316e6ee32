import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { counted } from "../base/format.js"
import { steiner } from "../library/functions.js"
import type { SteinerForest } from "../library/types.js"
import { nodeColumn, optional } from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { skeletonFlags } from "./flags/skeleton.js"
import { describeCost } from "./simulate.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const steinerCommand = Command.make(
  "steiner",
  {
    path: graphArgument,
    terminals: optional(Flag.String("terminals"), "A CSV file of node,group (default: the terminals of a .stp file)."),
    node: nodeColumn,
    ...skeletonFlags,
    ...readFlags,
  },
  Effect.fnUntraced(function* ({ path, progress, json, ...options }) {
    yield* print(json, yield* steiner(path, { ...options, onProgress: progressView(progress) }), describe)
  }),
).pipe(
  Command.withDescription("Find a light forest that connects each group of terminals."),
  Command.withExamples([{ command: "hopwise steiner roads.csv --terminals terminals.csv" }]),
)

const describe = ({ weight, terminals, groups, edges, simulation }: SteinerForest): string[] => [
  `A forest of weight ${weight} connects ${counted(terminals, "terminal")} in ${counted(groups, "group")} with ${counted(edges.length, "edge")}.`,
  ...edges.map(([from, to]) => `  ${from} — ${to}`),
  ...(simulation ? describeCost(simulation) : []),
]
