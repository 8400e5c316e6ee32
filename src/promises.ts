/** "hopwise/promises": the same work for programs without Effect. Promises reject with the tagged errors. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Hopwise from "./index.js"
import * as Library from "./query/tables.js"

export * from "./public.js"

export interface Abortable {
  /** Aborting stops the work, keeps its checkpoints, and rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined
}

async function run<T>(effect: Effect.Effect<T, Hopwise.HopwiseError>, signal?: AbortSignal): Promise<T> {
  signal?.throwIfAborted()
  const exit = await Effect.runPromiseExit(effect, { signal })
  if (Exit.isSuccess(exit)) return exit.value
  signal?.throwIfAborted()
  throw Cause.squash(exit.cause)
}

/** Builds tables into `out`, or resumes doing so. */
export const build = ({ signal, ...options }: Hopwise.BuildOptions & Abortable): Promise<Hopwise.BuildSummary> =>
  run(Hopwise.build(options), signal)

/** What a build would take, from a sample of the graph. It writes nothing. */
export const estimate = ({ signal, ...options }: Hopwise.EstimateOptions & Abortable): Promise<Hopwise.Estimate> =>
  run(Hopwise.estimate(options), signal)

/** Checks a directory's checksums, then forwards packets through its tables. */
export const verify = (
  dir: string,
  { signal, ...options }: Hopwise.VerifyOptions & Abortable = {},
): Promise<Hopwise.Verification> => run(Hopwise.verify(dir, options), signal)

/** Counts what differs between two finished builds. */
export const diff = (
  oldDir: string,
  newDir: string,
  { signal, ...options }: Hopwise.DiffOptions & Abortable = {},
): Promise<Hopwise.Diff> => run(Hopwise.diff(oldDir, newDir, options), signal)

/** Writes finished tables as CSV, JSON Lines, Parquet, a file a node, or Linux routes. */
export const exportTables = async (
  dir: string,
  { signal, ...options }: Hopwise.ExportOptions & Abortable,
): Promise<Hopwise.ExportSummary> => run(Hopwise.exportTables(dir, options), signal)

/** Forwards a packet for each pair, and gives the rows `from`, `to`, `length` and `hops` in the pairs' order. */
export const routes = async (
  dir: string,
  { signal, ...options }: Hopwise.RoutesOptions & Abortable,
): Promise<Hopwise.BulkSummary> => run(Hopwise.routes(dir, options), signal)

/** Estimates each pair's distance from a build that stored distances: the rows `from`, `to` and `distance`. */
export const distances = async (
  dir: string,
  { signal, ...options }: Hopwise.DistancesOptions & Abortable,
): Promise<Hopwise.BulkSummary> => run(Hopwise.distances(dir, options), signal)

/** Exact distances from one list of nodes to another: the rows `from`, `to` and `distance`. A file resumes. */
export const matrix = async (
  dir: string,
  { signal, ...options }: Hopwise.MatrixOptions & Abortable,
): Promise<Hopwise.MatrixSummary> => run(Hopwise.matrix(dir, options), signal)

/** Sends demands through the tables: the rows `from`, `to`, `load` and `shortestLoad`, a link each. */
export const traffic = (
  dir: string,
  { signal, ...options }: Hopwise.TrafficOptions & Abortable = {},
): Promise<Hopwise.Traffic> => run(Hopwise.traffic(dir, options), signal)

/** How far the build in a directory is. */
export const status = (dir: string): Promise<Hopwise.Status> => run(Hopwise.status(dir))

/** Opens finished tables. Close them when done. */
export const openTables = async (dir: string): Promise<Hopwise.Tables> => Library.openTables(dir)

/** A few trees that together approximate every distance of a graph. */
export const treeCover = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.TreeCoverOptions & Abortable = {},
): Promise<Hopwise.TreeCover> => run(Hopwise.treeCover(graph, options), signal)
