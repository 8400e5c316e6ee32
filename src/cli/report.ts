import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { isStandardOutput } from "../base/paths.js"
import { describeBytes } from "../base/size.js"
import { report } from "../library/functions.js"
import type { ReportSummary } from "../report/report.js"
import { argument, force, json, progress, workers } from "./flags/common.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const reportCommand = Command.make(
  "report",
  {
    dir: argument("dir", "A build, a comparison, or any directory of builds."),
    out: Flag.String("out").pipe(Flag.withDescription("The HTML file to write, or - for standard output.")),
    force,
    workers,
    progress,
    json,
  },
  Effect.fnUntraced(function* ({ dir, progress, json, ...options }) {
    const summary = yield* report(dir, { ...options, onProgress: progressView(progress) })
    if (!isStandardOutput(options.out)) yield* print(json, summary, describe)
    if (!summary.ok) process.exitCode = 1
  }),
).pipe(
  Command.withDescription("Write one build or several as one HTML page that works offline."),
  Command.withExamples([{ command: "hopwise report comparison --out report.html" }]),
)

const describe = ({ out, bytes, drawn, ok }: ReportSummary): string[] => [
  `Wrote ${describeBytes(bytes)} to ${out}`,
  ...(drawn ? [] : ["The network is too large to draw, so the page has the charts alone."]),
  ...(ok ? [] : ["A packet broke its promise; the page says where."]),
]
