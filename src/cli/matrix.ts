import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { matrix } from "../library/functions.js"
import { bulkFlags, runBulk } from "./flags/bulk.js"
import { dir, optional } from "./flags/common.js"

const forEachList = (name: string, description: string): Flag.Flag<ReadonlyArray<string>> =>
  Flag.String(name).pipe(Flag.atMost(2), Flag.withDescription(`${description} Given twice, the second is for --to.`))

export const matrixCommand = Command.make(
  "matrix",
  {
    dir,
    from: Flag.String("from").pipe(
      Flag.withDescription("The sources: a table with a column node, or a name on each line."),
    ),
    to: optional(Flag.String("to"), "The destinations, likewise (default: the sources)."),
    node: forEachList("node", "The column of nodes: a name, or a number from 1 (default: one named like node)."),
    member: forEachList("member", "Which file of an archive or a folder to read, or which sheet of a workbook."),
    ...bulkFlags,
  },
  Effect.fnUntraced(function* ({ dir, out = "-", ...flags }) {
    yield* runBulk({ ...flags, out }, (options) => matrix(dir, options))
  }),
).pipe(
  Command.withDescription("Write the exact distances from one set of nodes to another. A file resumes."),
  Command.withExamples([{ command: "hopwise matrix tables --from depots.txt --to shops.txt --out matrix.csv" }]),
)
