import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { graphSize, number, schemeLabel } from "../base/format.js"
import { algorithms } from "../congest/algorithms.js"
import type { SimulationSummary } from "../congest/simulate-tables.js"
import type { Cost } from "../congest/simulator/cost.js"
import { simulate } from "../library/functions.js"
import { json, optional, params, progress, seed } from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { columns, print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

const ids = algorithms.map(({ id }) => id)

export const simulateCommand = Command.make(
  "simulate",
  {
    path: graphArgument,
    algorithm: optional(Flag.String("algorithm"), `One of ${ids.join(", ")} (default: ${ids[0]}).`),
    params,
    seed,
    distances: optional(Flag.Boolean("distances"), "Let the nodes also build the sketches for `hopwise distance`."),
    out: optional(Flag.String("out"), "A directory for the tables that the nodes build."),
    force: optional(Flag.Boolean("force"), "Replace another build in the directory."),
    ...readFlags,
    progress,
    json,
  },
  Effect.fnUntraced(function* ({ path, progress, json, ...options }) {
    yield* print(json, yield* simulate(path, { ...options, onProgress: progressView(progress) }), describe)
  }),
).pipe(
  Command.withDescription("Let the network build its own tables with small messages, and count the rounds."),
  Command.withExamples([{ command: "hopwise simulate roads.csv --algorithm bellman-ford" }]),
)

export function describeCost({ phases, maxMessageBits, bitsPerEdge, ...total }: Cost): string[] {
  const rows = [...phases, { phase: "total", ...total }].map(({ phase, rounds, messages, bits }) => [
    phase,
    ...[rounds, messages, bits].map((value) => number(value)),
  ])
  return [
    ...columns([["phase", "rounds", "messages", "bits"], ...rows], "  "),
    `The largest message had ${maxMessageBits} bits; an edge carries ${bitsPerEdge} a round.`,
  ]
}

function describe(summary: SimulationSummary): string[] {
  const { algorithm, params, nodes, edges, stretchBound, tables } = summary
  const stored = tables && `${tables.out} holds the tables: ${number(tables.entries.mean)} entries a node`
  return [
    `Simulated ${schemeLabel(algorithm, params)} on ${graphSize({ nodes, edges })}.`,
    ...describeCost(summary),
    ...(stored ? [`${stored}, stretch at most ${number(stretchBound, 4)}.`] : []),
  ]
}
