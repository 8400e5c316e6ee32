/** What the commands that answer in bulk share. */
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import type { HopwiseError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { isStandardOutput } from "../../base/paths.js"
import { describeBytes } from "../../base/size.js"
import { TABLE_FORMATS } from "../../formats/writers/tidy.js"
import type { BulkOptions, BulkSummary } from "../../query/bulk/options.js"
import { print } from "../terminal/output.js"
import { type ProgressMode, progressView } from "../terminal/progress-view.js"
import { encoding, force, member, optional, progress, raw, toggle, workers } from "./common.js"

export const bulkFlags = {
  out: optional(Flag.String("out"), "A .csv, .jsonl or .parquet file, or - for standard output."),
  outFormat: optional(
    Flag.Literals("out-format", TABLE_FORMATS),
    "The format (default: by the file's name, else csv).",
  ),
  keepColumns: toggle("keep-columns", "Pass the input's other columns through."),
  allowUnknown: toggle("allow-unknown", "Give a name that the graph lacks an empty answer, and go on."),
  encoding,
  raw,
  force,
  workers,
  progress,
  json: toggle("json", "Print JSON: rows as JSON Lines, a summary as one object."),
}

export const pairColumns = {
  member,
  source: optional(
    Flag.String("source"),
    "The input's column of sources: a name, or a number from 1 (default: one named like from).",
  ),
  target: optional(Flag.String("target"), "The input's column of destinations (default: one named like to)."),
}

export const PAIRS = "A table with the columns from and to, or - for standard input."

type BulkFlags = BulkOptions & { readonly progress: ProgressMode; readonly json: boolean }

/** Standard output gets the rows or, if they go elsewhere, the summary. */
export const runBulk = Effect.fnUntraced(function* <Flags extends BulkFlags, Summary extends BulkSummary>(
  { progress, json, ...options }: Flags,
  work: (options: Omit<Flags, "progress" | "json"> & BulkOptions) => Effect.Effect<Summary, HopwiseError>,
  describe: (summary: Summary) => string[] = () => [],
) {
  const { out } = options
  const piped = out !== undefined && isStandardOutput(out)
  const outFormat = options.outFormat ?? (piped && json ? "jsonl" : undefined)
  const summary = yield* work({
    ...options,
    outFormat,
    onProgress: progressView(piped && progress === "auto" ? "none" : progress),
  })
  const wrote =
    out === undefined ? [] : [`Wrote ${counted(summary.rows, "row")}, ${describeBytes(summary.bytes)}, to ${out}`]
  if (!piped) yield* print(json, summary, () => [...describe(summary), ...wrote])
})
