import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { parseSize } from "../base/size.js"
import { compare } from "../library/functions.js"
import * as shared from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

const { optional, toggle } = shared

const atLeastOne = (flag: Flag.Flag<number>): Flag.Flag<number> =>
  Flag.filter(
    flag,
    (value) => value >= 1,
    () => "a number of at least 1",
  )

const maxTableBytes = Flag.String("max-table-bytes").pipe(
  Flag.withMetavar("size"),
  Flag.filter(
    (text) => Number.isFinite(parseSize(text)),
    () => "a size such as 512 or 4k",
  ),
  Flag.map(parseSize),
)

const schemes = Flag.String("scheme").pipe(
  Flag.withDescription(
    "A scheme to build, such as cowen or thorup-zwick:k=3; may be repeated (default: all that suit).",
  ),
  Flag.atLeast(0),
  // Commas also separate schemes, except where a parameter follows.
  Flag.map((lists) => lists.flatMap((list) => list.split(/,(?!\w+=)/))),
)

export const compareCommand = Command.make(
  "compare",
  {
    path: graphArgument,
    out: optional(Flag.String("out"), "The directory for the builds (default: compare-<graph>-<digest>)."),
    schemes,
    maxStretch: optional(
      atLeastOne(Flag.Finite("max-stretch")),
      "Recommend the smallest tables that promise this stretch.",
    ),
    maxMeanStretch: optional(
      atLeastOne(Flag.Finite("max-mean-stretch")),
      "Recommend the smallest tables with this measured mean stretch.",
    ),
    maxTableBytes: optional(maxTableBytes, "Recommend tables of which the largest fits in this size."),
    maxEntries: optional(
      atLeastOne(Flag.Int("max-entries")),
      "Recommend tables of which the largest has at most so many entries.",
    ),
    nameIndependent: toggle("name-independent", "Recommend a scheme that routes on names alone."),
    pairs: optional(shared.pairs, "How many packets to send through each build (default: 5000)."),
    seed: shared.seed,
    workers: shared.workers,
    memory: shared.memory,
    force: toggle("force", "Replace another comparison in the directory."),
    ...readFlags,
    progress: shared.progress,
    json: shared.json,
  },
  Effect.fnUntraced(function* ({ path, progress, json, ...options }) {
    const comparison = yield* compare(path, { ...options, onProgress: progressView(progress) })
    const { describeComparison } = yield* Effect.promise(() => import("./terminal/comparison-text.js"))
    yield* print(json, comparison, describeComparison)
    if (comparison.results.some(({ ok }) => !ok)) process.exitCode = 1
  }),
).pipe(
  Command.withDescription("Build several schemes on a graph, measure them, and recommend one."),
  Command.withExamples([{ command: "hopwise compare roads.csv --scheme cowen --scheme interval --out comparison" }]),
)
