import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { graphSize } from "../base/format.js"
import { isStandardOutput } from "../base/paths.js"
import { families } from "../graph/generators/index.js"
import { generate } from "../library/functions.js"
import { argument, force, json, optional, seed } from "./flags/common.js"
import { print } from "./terminal/output.js"

export const generateCommand = Command.make(
  "generate",
  {
    family: argument("family", `One of ${families.map(({ id }) => id).join(", ")}.`),
    nodes: Flag.Int("nodes").pipe(Flag.withDescription("How many nodes.")),
    out: Flag.String("out").pipe(
      Flag.withDescription("The edge list, .csv or .jsonl file to write, or - for standard output."),
    ),
    stretch: optional(Flag.Int("stretch"), "For high-girth: the stretch k that the graph is hard for (default: 1)."),
    seed,
    force,
    json,
  },
  Effect.fnUntraced(function* ({ family, json, ...options }) {
    const generated = yield* generate(family, options)
    if (!isStandardOutput(options.out))
      yield* print(json, generated, ({ out }) => [`Wrote ${graphSize(generated)} to ${out}`])
  }),
).pipe(
  Command.withDescription("Write a generated graph as an edge list, CSV or JSON Lines."),
  Command.withExamples([{ command: "hopwise generate geometric --nodes 10000 --out generated.txt" }]),
)
