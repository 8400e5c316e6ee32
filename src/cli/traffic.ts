import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { counted, number } from "../base/format.js"
import { traffic } from "../library/functions.js"
import type { Load } from "../query/bulk/links.js"
import type { Traffic } from "../query/bulk/traffic.js"
import { bulkFlags, pairColumns, runBulk } from "./flags/bulk.js"
import { dir, optional, pairs, seed, toggle } from "./flags/common.js"
import { columns } from "./terminal/output.js"

export const trafficCommand = Command.make(
  "traffic",
  {
    dir,
    demands: optional(Flag.String("demands"), "A table with the columns from, to and amount, or - for standard input."),
    ...pairColumns,
    amount: optional(Flag.String("amount"), "The input's column of amounts (default: one named like amount)."),
    pairs: optional(pairs, "Without --demands: how many random pairs to send (default: 10000)."),
    seed,
    eachWay: toggle("each-way", "Count the two directions of an edge apart."),
    ...bulkFlags,
  },
  Effect.fnUntraced(function* ({ dir, ...flags }) {
    yield* runBulk(flags, (options) => traffic(dir, options), describe)
  }),
).pipe(
  Command.withDescription("Send demands through the tables, and set each link's load beside that of shortest paths."),
  Command.withExamples([{ command: "hopwise traffic tables --demands demands.csv --out loads.csv" }]),
)

const row = (title: string, { load, shortestLoad }: Load): string[] => [title, number(load), number(shortestLoad)]

const describe = ({
  demands,
  amount,
  links,
  load,
  shortestLoad,
  landmarks,
  meanNode,
  busiestLinks,
  busiestNodes,
}: Traffic): string[] => [
  `${counted(demands, "demand")}, ${number(amount)} in all, over ${counted(links, "link")}.`,
  "",
  ...columns([
    ["", "tables", "shortest paths"],
    row("Mean link", { load: load.mean, shortestLoad: shortestLoad.mean }),
    row("Busiest link", { load: load.max, shortestLoad: shortestLoad.max }),
    row("Mean node", meanNode),
    ...(landmarks ? [row(`Mean of ${counted(landmarks.count, "landmark")}`, landmarks)] : []),
    [],
    ["Busiest links"],
    ...busiestLinks.map((link) => row(`  ${link.from} – ${link.to}`, link)),
    ["Busiest nodes, by what they pass on"],
    ...busiestNodes.map((each) => row(`  ${each.node}${each.landmark ? " (landmark)" : ""}`, each)),
  ]),
]
