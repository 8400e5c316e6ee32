import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { componentCount } from "../graph/graph.js"
import { json } from "./flags.js"
import { graphArgument, readFlags, readGraph } from "./graph-flags.js"
import { columns, print } from "./output.js"

export const infoCommand = Command.make(
  "info",
  { path: graphArgument, ...readFlags, json },
  Effect.fnUntraced(function* ({ path, json, ...settings }) {
    const { graph, weighted } = yield* readGraph(path, settings)
    const info = { nodes: graph.nodeCount, edges: graph.edgeCount, components: componentCount(graph), weighted }
    yield* print(json, info, () => columns(Object.entries(info).map(([key, value]) => [key, String(value)])))
  }),
).pipe(Command.withDescription("Describe a graph file and how it was read."))
