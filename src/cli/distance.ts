import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { distances } from "../library/functions.js"
import { bulkFlags, PAIRS, pairColumns, runBulk } from "./flags/bulk.js"
import { dir } from "./flags/common.js"

export const distanceCommand = Command.make(
  "distance",
  { dir, pairs: Flag.String("pairs").pipe(Flag.withDescription(PAIRS)), ...pairColumns, ...bulkFlags },
  Effect.fnUntraced(function* ({ dir, out = "-", ...flags }) {
    yield* runBulk({ ...flags, out }, (options) => distances(dir, options))
  }),
).pipe(
  Command.withDescription(
    "Estimate the distance of each pair of nodes, from a build with --distances or from lenzen-patt-shamir tables.",
  ),
  Command.withExamples([
    { description: "The build needs --distances", command: "hopwise distance tables --pairs pairs.csv" },
  ]),
)
