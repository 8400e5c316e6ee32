import * as Argument from "effect/cli/Argument"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { attemptAsync } from "../base/attempt.js"
import { UsageError } from "../base/errors.js"
import type { BuildOptions } from "../builder/build.js"
import type { JobFile } from "../builder/job-file.js"
import type { BuildSummary } from "../builder/summary.js"
import { DEFAULT_SCHEME } from "../schemes/registry.js"
import * as shared from "./flags.js"
import { graphArgument, readFlags } from "./graph-flags.js"
import { columns, duration, number, percent, print, schemeLabel } from "./output.js"
import { progressView } from "./progress-view.js"

const { optional } = shared

export const buildCommand = Command.make(
  "build",
  {
    graph: graphArgument.pipe(Argument.optional, Argument.map(Option.getOrUndefined)),
    out: optional(Flag.String("out"), "The directory to write."),
    config: optional(Flag.String("config"), "A job file in YAML or JSON; flags override it."),
    scheme: shared.scheme,
    params: shared.params,
    seed: shared.seed,
    distances: optional(Flag.Boolean("distances"), "Also store what `hopwise distance` needs."),
    workers: shared.workers,
    force: optional(Flag.Boolean("force"), "Replace another build in the directory."),
    ...readFlags,
    progress: shared.progress,
    json: shared.json,
  },
  Effect.fnUntraced(function* ({ config, progress, json, ...flags }) {
    const options = yield* attemptAsync(async () =>
      overlay(config === undefined ? {} : (await import("../builder/job-file.js")).readJobFile(config), flags),
    )
    const { build } = yield* Effect.promise(() => import("../builder/build.js"))
    const summary = yield* build({ ...options, onProgress: progressView(progress) }).pipe(
      Effect.onInterrupt(() => Effect.sync(() => console.error("Interrupted. Run the same command again to resume."))),
    )
    yield* print(json, summary, describeBuild)
  }),
).pipe(Command.withDescription("Build routing tables for a graph, or resume an interrupted build."))

/** The job file under the flags. A flag that changes the scheme leaves the other scheme's parameters behind. */
function overlay(job: JobFile, flags: JobFile): BuildOptions {
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined))
  const sameScheme = flags.scheme === undefined || flags.scheme === (job.scheme ?? DEFAULT_SCHEME)
  const { graph, out, ...rest } = { ...job, ...given, params: { ...(sameScheme ? job.params : {}), ...flags.params } }
  if (graph !== undefined && out !== undefined) return { graph, out, ...rest }
  throw new UsageError({
    message: graph === undefined ? "No graph was given." : "No output directory was given.",
    remedy: "Run `hopwise build <graph> --out <dir>`, or name both in a --config file.",
  })
}

export function describeBuild(summary: BuildSummary): string[] {
  const { entries, bytes, fullTable } = summary
  const row = (name: string, { mean, median, max }: BuildSummary["entries"]): string[] => [
    name,
    `mean ${number(mean)}`,
    `median ${number(median)}`,
    `largest ${number(max)}`,
  ]
  const what = `${schemeLabel(summary.scheme, summary.params)} for ${number(summary.nodes)} nodes and ${number(summary.edges)} edges`
  return [
    summary.alreadyComplete
      ? `${summary.out} already holds ${what}.`
      : `Built ${what} in ${duration(summary.seconds)}: ${summary.out}`,
    `  stretch at most ${number(summary.stretchBound, 4)}`,
    ...Object.entries(summary.notes).map(
      ([key, value]) =>
        `  ${key.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`)}: ${typeof value === "number" ? number(value, 4) : value}`,
    ),
    ...columns([row("entries a node", entries), row("bytes a node", bytes)], "  "),
    fullTable.entries === 0
      ? "No node can reach another, so full tables would be empty too."
      : `That is ${percent(entries.mean / fullTable.entries)} of the entries of full tables (${number(fullTable.entries)} a node).`,
  ]
}
