import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { number } from "../base/format.js"
import { isStandardOutput } from "../base/paths.js"
import { spanner } from "../library/functions.js"
import { force, json, optional, params } from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const spannerCommand = Command.make(
  "spanner",
  {
    path: graphArgument,
    out: optional(Flag.String("out"), "The edge list, .csv or .jsonl file to write (default: standard output)."),
    params,
    force,
    ...readFlags,
    json,
  },
  Effect.fnUntraced(function* ({ path, out = "-", json, ...options }) {
    const piped = isStandardOutput(out)
    const result = yield* spanner(path, {
      ...options,
      out: piped && json ? undefined : out,
      onProgress: progressView("none"),
    })
    if (piped && !json) return
    yield* print(json, result, ({ edges, graphEdges, stretchBound }) => [
      `Wrote ${number(edges)} of ${number(graphEdges)} edges to ${out}; no distance grows more than ${stretchBound} times.`,
    ])
  }),
).pipe(
  Command.withDescription("Write the sparse subgraph that the routes of peleg-upfal use."),
  Command.withExamples([{ command: "hopwise spanner roads.csv --unweighted --param k=2 --out sparse.csv" }]),
)
