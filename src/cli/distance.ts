import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import { dir, encoding, raw, toggle } from "./flags/common.js"
import { warn } from "./terminal/output.js"

export const distanceCommand = Command.make(
  "distance",
  {
    dir,
    pairs: Flag.String("pairs").pipe(
      Flag.withDescription("A CSV file with a from,to header, or - for standard input."),
    ),
    encoding,
    raw,
    json: toggle("json", "Print JSON Lines in place of CSV."),
  },
  Effect.fnUntraced(function* ({ dir, pairs, ...options }) {
    const warnings = yield* attemptAsync(async (signal) =>
      (await import("../query/answer-pairs.js")).answerPairs(dir, pairs, process.stdout, { ...options, signal }),
    )
    warnings.forEach(warn)
  }),
).pipe(Command.withDescription("Estimate the distance of each pair of nodes, from a build with --distances."))
