/** "hopwise": the Effect interface. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "./base/attempt.js"
import type { HopwiseError } from "./base/errors.js"
import type { GraphInput } from "./builder/graph-source.js"
import type { ExportOptions } from "./export/export.js"
import type { ExportSummary } from "./export/options.js"
import { readStatus, type Status } from "./pipeline/directory/status.js"
import type { TreeCover, TreeCoverOptions } from "./problems/tree-cover.js"
import { openTables, type Tables } from "./query/tables.js"

export { type BuildEvent, build, buildEvents } from "./builder/build.js"
export { estimate } from "./builder/estimate.js"
export * from "./public.js"
export { diff } from "./query/diff/diff.js"
export { verify } from "./query/verify/verify.js"
export { poolExecutor } from "./workers/executors.js"

/** Opens finished tables for as long as the scope lasts. */
export const open = (dir: string): Effect.Effect<Tables, HopwiseError, Scope.Scope> =>
  Effect.acquireRelease(
    attempt(() => openTables(dir)),
    (tables) => Effect.sync(tables.close),
  )

/** How far the build in a directory is. */
export const status = (dir: string): Effect.Effect<Status, HopwiseError> => attempt(() => readStatus(dir))

/** Writes finished tables as CSV, JSON Lines, Parquet, a file a node, or Linux routes. */
export const exportTables = (dir: string, options: ExportOptions): Effect.Effect<ExportSummary, HopwiseError> =>
  Effect.flatMap(
    Effect.promise(() => import("./export/export.js")),
    (loaded) => loaded.exportTables(dir, options),
  )

/** A few trees that together approximate every distance of a graph. */
export const treeCover = (graph: GraphInput, options?: TreeCoverOptions): Effect.Effect<TreeCover, HopwiseError> =>
  attemptAsync(async (signal) => (await import("./problems/tree-cover.js")).treeCover(graph, options, signal))
