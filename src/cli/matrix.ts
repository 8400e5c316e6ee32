import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { matrix } from "../library/functions.js"
import { bulkFlags, runBulk } from "./flags/bulk.js"
import { dir, optional } from "./flags/common.js"

export const matrixCommand = Command.make(
  "matrix",
  {
    dir,
    from: Flag.String("from").pipe(
      Flag.withDescription("The sources: a table with a column node, or a name on each line."),
    ),
    to: optional(Flag.String("to"), "The destinations, likewise (default: the sources)."),
    ...bulkFlags,
  },
  Effect.fnUntraced(function* ({ dir, out = "-", ...flags }) {
    yield* runBulk({ ...flags, out }, (options) => matrix(dir, options))
  }),
).pipe(
  Command.withDescription("Write the exact distances from one set of nodes to another. A file resumes."),
  Command.withExamples([{ command: "hopwise matrix tables --from depots.txt --to shops.txt --out matrix.csv" }]),
)
