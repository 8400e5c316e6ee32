import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { counted, number } from "../base/format.js"
import type { Detected } from "../graph/loaded.js"
import { info } from "../library/functions.js"
import type { Description } from "../metric/describe.js"
import { json } from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { columns, print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const infoCommand = Command.make(
  "info",
  { path: graphArgument, ...readFlags, json },
  Effect.fnUntraced(function* ({ path, json, ...options }) {
    yield* print(json, yield* info(path, { ...options, onProgress: progressView("none") }), lines)
  }),
).pipe(
  Command.withDescription("Describe a graph file and how it was read."),
  Command.withExamples([{ command: "hopwise info roads.csv --weight length" }]),
)

function lines(description: Description): string[] {
  const { nodes, edges, directed, components, largestComponent, degree, diameter, doublingDimension, detected } =
    description
  const { format, reason, compression, member, encoding, source, target, direction, weight, weightRange } = detected
  const several = components > 1
  const range = weightRange ? `${weightRange.min} to ${weightRange.max}, ` : ""
  const span = diameter.atLeast === diameter.atMost ? diameter.atLeast : `${diameter.atLeast} to ${diameter.atMost}`
  return columns([
    ["format", [format, compression, encoding].filter(Boolean).join(", ")],
    ...(reason ? [["known by", reason]] : []),
    ...(member ? [["member", member]] : []),
    ...(source && target ? [["ends", `from "${source}" and "${target}"`]] : []),
    ...(direction ? [["directions", `from "${direction}"`]] : []),
    ["nodes", number(nodes)],
    [directed ? "arcs" : "edges", number(edges)],
    ["records", records(detected, directed)],
    ["weights", weight === null ? "none: hops are counted" : `${range}from "${weight}"`],
    [
      directed ? "strong components" : "components",
      number(components) + (several ? `, the largest with ${counted(largestComponent, "node")}` : ""),
    ],
    [
      directed ? "out-degree" : "degree",
      `${degree.min} to ${number(degree.max)}, median ${degree.median}, mean ${number(degree.mean, 2)}`,
    ],
    ["diameter", `${span}${several ? " in the largest component" : ""}`],
    ["dimension", `about ${doublingDimension} (doubling)`],
  ])
}

function records({ records, loops, parallelEdges, oneWayArcs, missingWeights }: Detected, directed: boolean): string {
  const changes = [
    loops && `${counted(loops, "loop")} dropped`,
    parallelEdges && `${counted(parallelEdges, directed ? "parallel arc" : "parallel edge")} merged`,
    oneWayArcs && `${counted(oneWayArcs, "one-way arc")}${directed ? "" : " made two-way"}`,
    missingWeights && `${number(missingWeights)} without a weight`,
  ]
  return [number(records), ...changes.filter(Boolean)].join(", ")
}
