import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { counted, number } from "../base/format.js"
import { isStandardOutput } from "../base/paths.js"
import { describeBytes } from "../base/size.js"
import { EXPORT_FORMATS, type ExportSummary, TABLE_NAMES } from "../export/options.js"
import { exportTables } from "../library/functions.js"
import { dir, force, json, optional, progress, raw } from "./flags/common.js"
import { columns, print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const exportCommand = Command.make(
  "export",
  {
    dir,
    to: Flag.Literals("to", EXPORT_FORMATS).pipe(Flag.withDescription("The format.")),
    out: Flag.String("out").pipe(Flag.withDescription("A directory; for one table, a file or - for standard output.")),
    table: optional(Flag.Literals("table", TABLE_NAMES), "Write this table alone (default for one file: entries)."),
    since: optional(Flag.String("since"), "An older build; write only what differs from it."),
    raw,
    force,
    progress,
    json,
  },
  Effect.fnUntraced(function* ({ dir, progress, json, ...options }) {
    const piped = isStandardOutput(options.out)
    const onProgress = progressView(piped && progress === "auto" ? "none" : progress)
    const summary = yield* exportTables(dir, { ...options, onProgress })
    if (!piped) yield* print(json, summary, describe)
  }),
).pipe(
  Command.withDescription("Write the tables as CSV, JSON Lines, Parquet, a file a node, or Linux routes."),
  Command.withExamples([{ command: "hopwise export tables --to parquet --out exported" }]),
)

const describe = ({ out, files, bytes, rows }: ExportSummary): string[] => [
  `Wrote ${files === 1 ? "" : `${number(files)} files, `}${describeBytes(bytes)} to ${out}`,
  ...columns(
    Object.entries(rows).map(([table, count]) => [table, counted(count, "row")]),
    "  ",
  ),
]
