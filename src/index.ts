/** "hopwise": the Effect interface. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync, onceLoaded } from "./base/attempt.js"
import type { HopwiseError } from "./base/errors.js"
import type { GraphInput } from "./builder/graph-source.js"
import type { ExportOptions } from "./export/export.js"
import type { ExportSummary } from "./export/options.js"
import { readStatus, type Status } from "./pipeline/directory/status.js"
import type { TreeCover, TreeCoverOptions } from "./problems/tree-cover.js"
import type { DistancesOptions, RoutesOptions } from "./query/bulk/answer-pairs.js"
import type { MatrixOptions, MatrixSummary } from "./query/bulk/matrix.js"
import type { BulkSummary } from "./query/bulk/options.js"
import type { Traffic, TrafficOptions } from "./query/bulk/traffic.js"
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
  onceLoaded(
    () => import("./export/export.js"),
    (loaded) => loaded.exportTables(dir, options),
  )

/** Forwards a packet for each pair, and gives the rows `from`, `to`, `length` and `hops` in the pairs' order. */
export const routes = (dir: string, options: RoutesOptions): Effect.Effect<BulkSummary, HopwiseError> =>
  onceLoaded(
    () => import("./query/bulk/answer-pairs.js"),
    (loaded) => loaded.routes(dir, options),
  )

/** Estimates each pair's distance from a build that stored distances: the rows `from`, `to` and `distance`. */
export const distances = (dir: string, options: DistancesOptions): Effect.Effect<BulkSummary, HopwiseError> =>
  onceLoaded(
    () => import("./query/bulk/answer-pairs.js"),
    (loaded) => loaded.distances(dir, options),
  )

/** Exact distances from one list of nodes to another: the rows `from`, `to` and `distance`. A file resumes. */
export const matrix = (dir: string, options: MatrixOptions): Effect.Effect<MatrixSummary, HopwiseError> =>
  onceLoaded(
    () => import("./query/bulk/matrix.js"),
    (loaded) => loaded.matrix(dir, options),
  )

/** Sends demands through the tables: the rows `from`, `to`, `load` and `shortestLoad`, a link each. */
export const traffic = (dir: string, options?: TrafficOptions): Effect.Effect<Traffic, HopwiseError> =>
  onceLoaded(
    () => import("./query/bulk/traffic.js"),
    (loaded) => loaded.traffic(dir, options),
  )

/** A few trees that together approximate every distance of a graph. */
export const treeCover = (graph: GraphInput, options?: TreeCoverOptions): Effect.Effect<TreeCover, HopwiseError> =>
  attemptAsync(async (signal) => (await import("./problems/tree-cover.js")).treeCover(graph, options, signal))
