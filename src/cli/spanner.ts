import { existsSync, realpathSync } from "node:fs"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { attempt, attemptAsync } from "../base/attempt.js"
import { quote, UsageError } from "../base/errors.js"
import { isStandardOutput, requireFileName } from "../base/files.js"
import { number } from "../base/format.js"
import { checkParams } from "../builder/params.js"
import { edgeFileWriter, namedEdges } from "../formats/writers/edge-files.js"
import { requireUniformWeights } from "../schemes/parts/unit-weights.js"
import { pelegUpfal } from "../schemes/peleg-upfal/scheme.js"
import { json, optional, params } from "./flags/common.js"
import { graphArgument, readFlags, readUndirected } from "./flags/graph.js"
import { print } from "./terminal/output.js"
import { writeText } from "./terminal/write-text.js"

export const spannerCommand = Command.make(
  "spanner",
  {
    path: graphArgument,
    out: optional(Flag.String("out"), "The edge list, .csv or .jsonl file to write (default: standard output)."),
    params,
    ...readFlags,
    json,
  },
  Effect.fnUntraced(function* ({ path, out = "-", params, json, ...settings }) {
    const piped = isStandardOutput(out)
    if (!piped) yield* attempt(() => checkDestination(out, path))
    const k = Number((yield* attempt(() => checkParams(pelegUpfal, params))).k)
    const { graph, weighted } = yield* readUndirected("spanner", path, settings)
    yield* attempt(() => requireUniformWeights(graph, "The spanner"))
    const toText = json && piped ? undefined : yield* attempt(() => edgeFileWriter(out, graph))
    const sparse = yield* attemptAsync(async (signal) =>
      (await import("../problems/spanner.js")).spanner(graph, k, signal),
    )
    if (toText) yield* writeText(out, toText({ graph: sparse, weighted }))
    if (piped && !json) return
    const result = {
      k,
      stretchBound: pelegUpfal.stretch({ k }),
      directed: false,
      nodes: graph.nodeCount,
      edges: sparse.edgeCount,
      graphEdges: graph.edgeCount,
      ...(toText ? { out } : { edgeList: Array.from(namedEdges(sparse), ([source, target]) => [source, target]) }),
    }
    yield* print(json, result, ({ edges, graphEdges, stretchBound }) => [
      `Wrote ${number(edges)} of ${number(graphEdges)} edges to ${out}; no distance grows more than ${stretchBound} times.`,
    ])
  }),
).pipe(Command.withDescription("Write the sparse subgraph that the routes of peleg-upfal use."))

function checkDestination(out: string, input: string): void {
  requireFileName(out)
  if (!existsSync(out) || !existsSync(input) || realpathSync(out) !== realpathSync(input)) return
  throw new UsageError({
    message: `${quote(out, 400)} is the graph itself, whose other edges would be lost.`,
    remedy: "Give --out another file.",
  })
}
