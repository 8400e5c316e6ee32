import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { isStandardOutput } from "../base/files.js"
import { graphSize } from "../base/format.js"
import { edgeListText } from "../formats/writers/edge-list.js"
import { families, generate } from "../graph/generators/index.js"
import { argument, json, optional, seed } from "./flags/common.js"
import { breakable } from "./terminal/breakable.js"
import { print } from "./terminal/output.js"
import { writeText } from "./terminal/write-text.js"

export const generateCommand = Command.make(
  "generate",
  {
    family: argument("family", `One of ${families.map(({ id }) => id).join(", ")}.`),
    nodes: Flag.Int("nodes").pipe(Flag.withDescription("How many nodes.")),
    out: Flag.String("out").pipe(Flag.withDescription("The edge list to write, or - for standard output.")),
    stretch: optional(Flag.Int("stretch"), "For high-girth: the stretch k that the graph is hard for (default: 1)."),
    seed,
    json,
  },
  Effect.fnUntraced(function* ({ family, out, json, ...options }) {
    const generated = yield* breakable(() => generate(family, options))
    yield* writeText(out, edgeListText(generated))
    if (isStandardOutput(out)) return
    const { nodeCount: nodes, edgeCount: edges } = generated.graph
    yield* print(json, { family, nodes, edges, out }, () => [`Wrote ${graphSize({ nodes, edges })} to ${out}`])
  }),
).pipe(Command.withDescription("Write a generated graph as an edge list."))
