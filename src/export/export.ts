/** Writes a finished build in a form that other programs load. */

import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../base/attempt.js"
import { decodeOptions } from "../base/decode.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import type { Guard } from "../base/guard.js"
import { isStandardOutput, refuseUrl } from "../base/paths.js"
import { type Delivered, statOf, writeFile } from "../formats/writers/destination.js"
import { chooseFormat, formatOfName, requireDirectory } from "../formats/writers/endings.js"
import { refuseTerminal } from "../formats/writers/table.js"
import { looksLikeFormula } from "../formats/writers/text-formats.js"
import { TABLE_FORMATS, type TableFormat } from "../formats/writers/tidy.js"
import { nameOf } from "../graph/names.js"
import { type ProgressEvent, type ProgressListener, startStage } from "../pipeline/progress.js"
import { requireOverlay } from "../query/overlay.js"
import { openForScope } from "../query/scoped.js"
import { guardOf } from "../tables/provenance.js"
import type { Store } from "../tables/store.js"
import { Succession } from "../tables/succession.js"
import { writeFolder } from "./folder.js"
import { kernelFiles, kernelUpdates } from "./iproute2/files.js"
import { tableFiles, tableUpdates } from "./node-files.js"
import { COMMON_TABLES, ExportSettings, type ExportSummary } from "./options.js"
import { isExport, tableFile } from "./table-file.js"

/** What to export, in which format, and where. */
export interface ExportOptions extends ExportSettings {
  readonly onProgress?: ((event: ProgressEvent) => void) | undefined
}

/** What to write: `run` calls `advance` once for each of its `steps`. */
interface Work extends Pick<ExportSummary, "files"> {
  /** Once it has run. */
  rows(): ExportSummary["rows"]
  readonly steps: number
  run(advance: () => void): Effect.Effect<Delivered, HopwiseError>
}

const STAGE = "export"
const SMALL_FILES_AT_ONCE = 16

export const exportTables = Effect.fnUntraced(function* (
  dir: string,
  { onProgress = () => {}, ...rest }: ExportOptions,
): Effect.fn.Return<ExportSummary, HopwiseError, Scope.Scope> {
  const settings = yield* attempt(() => decodeOptions("export", ExportSettings, rest))
  const { to, out } = settings
  yield* attempt(() => refuseUrl(out, "write"))
  const guard = guardOf(settings, { builds: [dir, settings.since ?? []].flat() })
  const store = yield* openForScope(dir)
  const since =
    settings.since === undefined ? undefined : new Succession(yield* openForScope(settings.since), store.graph)
  const work = yield* attemptAsync(async (signal) =>
    to === "node" || to === "iproute2"
      ? nodeWork(store, since, settings, guard, signal)
      : tableWork(store, since, to, settings, guard),
  )
  const warnings = (to === "csv" || to === "iproute2") && !settings.raw ? formulaWarnings(store) : []
  for (const message of warnings) onProgress({ _tag: "Warning", message })
  const { bytes, warnings: late } = yield* reporting(work, onProgress)
  return { to, out, files: work.files, bytes, rows: work.rows(), warnings: [...warnings, ...late] }
}, Effect.scoped)

/** Changes have a ledger of their own, so that they never replace a whole export. */
const ledgerOf = ({ to, since }: ExportSettings): string => (since === undefined ? to : `${to}-changes`)

const reporting = Effect.fnUntraced(function* ({ steps, run }: Work, report: ProgressListener) {
  const every = Math.ceil(steps / 1000)
  let done = 0
  const finish = startStage(report, STAGE)
  const delivered = yield* run(() => {
    if (++done % every === 0) report({ _tag: "StageAdvanced", stage: STAGE, done, total: steps, reused: 0 })
  })
  finish(steps)
  return delivered
})

async function nodeWork(
  store: Store,
  since: Succession | undefined,
  settings: ExportSettings,
  guard: Guard,
  signal: AbortSignal,
): Promise<Work> {
  const { to, out, table, raw = false } = settings
  if (table !== undefined || isStandardOutput(out)) {
    throw new UsageError({
      message: `--to ${to} writes a file for each node, so it ${table ? "has no --table" : "can't go to standard output"}.`,
      remedy: table ? "Leave out --table." : "Give --out a directory.",
    })
  }
  requireDirectory(out)
  const planned = since
    ? await (to === "node" ? tableUpdates(store, since, signal) : kernelUpdates(store, since, raw, signal))
    : to === "node"
      ? tableFiles(store)
      : kernelFiles(store, raw)
  const run: Work["run"] = (advance) => {
    const files = planned.map(({ path, content }) => ({
      path,
      content: () => Stream.onEnd(content(), Effect.sync(advance)),
    }))
    return writeFolder(out, { files, concurrency: SMALL_FILES_AT_ONCE }, ledgerOf(settings), guard)
  }
  return { files: planned.length, rows: () => ({}), steps: planned.length, run }
}

function tableWork(
  store: Store,
  since: Succession | undefined,
  to: TableFormat["to"],
  settings: ExportSettings,
  guard: Guard,
): Work {
  const { out, raw = false } = settings
  const single = settings.table !== undefined || namesOneFile(out)
  const named = formatOfName(out)
  const orElse = TABLE_FORMATS.some((format) => format === named && named !== to) ? `give --to ${named}` : undefined
  const gzip = single && chooseFormat(out, [to], { orElse }).gzip
  if (!single) requireDirectory(out)
  refuseTerminal(out, { to })
  if (settings.table === "overlay") {
    for (const build of since ? [store, since.old] : [store]) requireOverlay(build, "Export another --table")
  }
  const tables = (single ? [settings.table ?? "entries"] : COMMON_TABLES).map((table) => {
    const format = { table, to, raw, gzip }
    return { format, ...tableFile(store, since, format) }
  })
  const run: Work["run"] = (advance) => {
    if (single)
      return writeFile(out, tables[0].content(advance), {
        ...guard,
        isOurs: isExport(tables[0].format, since !== undefined),
      })
    const files = tables.map(({ format, content }) => ({
      path: `${format.table}.${to}`,
      content: () => content(advance),
    }))
    return writeFolder(out, { files, concurrency: 1 }, ledgerOf(settings), guard)
  }
  return {
    files: tables.length,
    rows: () => Object.fromEntries(tables.map(({ format, rows }) => [format.table, rows()])),
    steps: tables.reduce((total, { batches }) => total + batches, 0),
    run,
  }
}

function namesOneFile(out: string): boolean {
  if (isStandardOutput(out)) return true
  const there = statOf(out)
  return there ? !there.isDirectory() : formatOfName(out) !== undefined
}

function formulaWarnings({ graph }: Store): string[] {
  const guarded = graph.names.sorted.filter((node) => looksLikeFormula(nameOf(graph.names, node)))
  if (guarded.length === 0) return []
  const first = quote(nameOf(graph.names, guarded[0]))
  const which = guarded.length === 1 ? `The name ${first} has` : `${guarded.length} names, such as ${first}, have`
  return [`${which} an apostrophe in front, so that no spreadsheet runs a formula. --raw writes names as they are.`]
}
