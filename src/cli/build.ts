import * as Argument from "effect/cli/Argument"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { attemptAsync } from "../base/attempt.js"
import { UsageError } from "../base/errors.js"
import { counted, duration, graphSize, noteRows, number, percent, schemeLabel } from "../base/format.js"
import { describeBytes } from "../base/size.js"
import type { Estimate, EstimateOptions } from "../builder/estimate.js"
import type { JobFile } from "../builder/job-file.js"
import type { BuildSummary } from "../builder/summary.js"
import { build, estimate } from "../library/functions.js"
import { DEFAULT_SCHEME, findScheme } from "../schemes/registry.js"
import * as shared from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { describeChanges } from "./terminal/changes-text.js"
import { columns, print, warn } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

const { optional } = shared

export const buildCommand = Command.make(
  "build",
  {
    graph: graphArgument.pipe(Argument.optional, Argument.map(Option.getOrUndefined)),
    out: optional(Flag.String("out"), "The directory to write."),
    previous: optional(Flag.String("previous"), "An earlier build whose addresses, ports and options to keep."),
    config: optional(Flag.String("config"), "A job file in YAML or JSON; flags override it."),
    scheme: shared.scheme,
    params: shared.params,
    landmarks: optional(Flag.String("landmarks"), "A file of nodes that must be landmarks, one on each line."),
    node: shared.nodeColumn,
    seed: shared.seed,
    distances: optional(Flag.Boolean("distances"), "Also store what `hopwise distance` needs."),
    workers: shared.workers,
    memory: shared.memory,
    queue: shared.queue,
    dryRun: shared.toggle("dry-run", "Estimate entries, disk, memory and time from a sample; write nothing."),
    force: optional(Flag.Boolean("force"), "Replace another build in the directory."),
    ...readFlags,
    progress: shared.progress,
    json: shared.json,
  },
  Effect.fnUntraced(function* ({ config, dryRun, progress, json, ...flags }) {
    const options = yield* attemptAsync(async () =>
      overlay(config === undefined ? {} : (await import("../builder/job-file.js")).readJobFile(config), flags),
    )
    if (dryRun) {
      const result = yield* estimate(options)
      result.warnings.forEach(warn)
      return yield* print(json, result, describeEstimate)
    }
    const { out, queue = shared.queueFromEnvironment() } = options
    if (out === undefined) return yield* Effect.fail(missing("output directory"))
    const summary = yield* build({ ...options, out, queue, onProgress: progressView(progress) })
    yield* print(json, summary, describeBuild)
  }),
).pipe(
  Command.withDescription("Build routing tables for a graph, or resume an interrupted build."),
  Command.withExamples([
    { description: "Stretch 3, and distance queries", command: "hopwise build roads.csv --distances --out tables" },
    {
      description: "Routes at most a quarter longer than the shortest",
      command: "hopwise build roads.csv --out close --scheme net-tree --param epsilon=0.25",
    },
    {
      description: "Keep the addresses of an earlier build",
      command: "hopwise build roads.csv --previous tables --out tomorrow",
    },
  ]),
)

/** The job file under the flags. A flag that changes the scheme leaves the other scheme's parameters behind. */
function overlay(job: JobFile, flags: JobFile): EstimateOptions {
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined))
  const sameScheme = flags.scheme === undefined || flags.scheme === (job.scheme ?? DEFAULT_SCHEME)
  const { graph, ...rest } = { ...job, ...given, params: { ...(sameScheme ? job.params : {}), ...flags.params } }
  if (graph === undefined) throw missing("graph")
  return { graph, ...rest }
}

const missing = (what: string): UsageError =>
  new UsageError({
    message: `No ${what} was given.`,
    remedy: "Run `hopwise build <graph> --out <dir>`, or name both in a --config file.",
  })

const subject = ({ scheme, params, ...size }: BuildSummary | Estimate): string =>
  `${schemeLabel(scheme, params)} for ${graphSize(size)}`

function describeEstimate(estimate: Estimate): string[] {
  const { entries, bytes, diskBytes, peakDiskBytes, memoryBytes, workers, seconds, sampledNodes, nodes } = estimate
  const basis = sampledNodes < nodes ? `a sample of ${number(sampledNodes)} nodes` : "a trial in memory"
  return [
    `Estimate of ${subject(estimate)}, from ${basis}:`,
    ...columns(
      [
        ["a node", `${number(entries.mean, 0)} entries in ${describeBytes(bytes.mean)}`],
        ["disk", `${describeBytes(diskBytes)}, and ${describeBytes(peakDiskBytes)} while it builds`],
        ["memory", describeBytes(memoryBytes)],
        ["time", `${duration(seconds)} on ${counted(workers, "worker")}`],
      ],
      "  ",
    ),
    ...(estimate.fits ? ["It fits this machine. Nothing was written."] : estimate.problems),
  ]
}

function describeBuild(summary: BuildSummary): string[] {
  const { entries, bytes, sizeBound, changes } = summary
  const row = (name: string, { mean, median, max }: BuildSummary["entries"]): string[] => [
    name,
    `mean ${number(mean)}`,
    `median ${number(median)}`,
    `largest ${number(max)}`,
  ]
  const what = subject(summary)
  return [
    summary.alreadyComplete
      ? `${summary.out} already holds ${what}.`
      : `Built ${what} in ${duration(summary.seconds)}: ${summary.out}`,
    `  stretch at most ${number(summary.stretchBound, 4)}${summary.directed ? ", there and back" : ""}`,
    ...noteRows(summary.notes).map(([name, value]) => `  ${name}: ${value}`),
    ...columns([row("entries a node", entries), row("bytes a node", bytes)], "  "),
    `  ${sizeBound.entries === null ? "the scheme has no bound on its largest table" : `the bound on the largest table is ${number(sizeBound.entries)} entries`}`,
    ...describeBaseline(summary),
    ...(changes ? ["Since the previous build:", ...describeChanges(changes, summary)] : []),
    ...(changes?.freshEntries
      ? [
          `A fresh build would be much smaller, with about ${number(changes.freshEntries)} entries a node, but has new addresses.`,
        ]
      : []),
  ]
}

function describeBaseline({ scheme, entries, bytes, fullTable, stretchBound }: BuildSummary): string[] {
  if (fullTable.entries === 0) return ["No node can reach another, so full tables would be empty too."]
  const byName = findScheme(scheme).addressing === "name"
  const full = `${number(fullTable.entries)} entries in ${describeBytes(fullTable.bytes)} a node`
  return [
    `That is ${percent(entries.mean / fullTable.entries)} of the entries of full tables${byName ? " with names" : ""} (${full}).`,
    ...(byName || stretchBound === 1 || bytes.mean > fullTable.bytes
      ? []
      : ["Exact routes often need far less than full tables: see --scheme interval."]),
  ]
}
