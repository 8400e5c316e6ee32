/**
 * The functions that the Effect interface exports and the commands call. Each loads its work only when it runs, so a
 * program pays for those that it uses, and a bundle never starts the libraries that can't run in one.
 */
import * as Effect from "effect/Effect"
import { attemptAsync, onceLoaded } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type * as T from "./types.js"

type Work<Result> = Effect.Effect<Result, HopwiseError>

/** Builds tables into `out`, or resumes doing so. It uses the executor in its context, or else `queue`, or else a pool. */
export const build = <Id extends string = "thorup-zwick">(options: T.BuildOptions<Id>): Work<T.BuildSummary> =>
  onceLoaded(
    () => import("../builder/build.js"),
    (loaded) => loaded.build(options),
  )

/** Builds the same tables as `build`, on the calling thread, and writes nothing. They need no closing. */
export const buildInMemory = <Id extends string = "thorup-zwick">(options: T.InMemoryOptions<Id>): Work<T.Tables> =>
  onceLoaded(
    () => Promise.all([import("../builder/build-in-memory.js"), import("../query/tables.js")]),
    ([{ buildStore }, { tablesOf }]) => Effect.map(buildStore(options), tablesOf),
  )

/** What a build would take, from a sample of the graph. It writes nothing. */
export const estimate = <Id extends string = "thorup-zwick">(options: T.EstimateOptions<Id>): Work<T.Estimate> =>
  onceLoaded(
    () => import("../builder/estimate.js"),
    (loaded) => loaded.estimate(options),
  )

/** Checks a directory's checksums, then forwards packets through its tables. A broken promise is a result, not an error. */
export const verify = (dir: string, options?: T.VerifyOptions): Work<T.Verification> =>
  onceLoaded(
    () => import("../query/verify/verify.js"),
    (loaded) => loaded.verify(dir, options),
  )

/** Counts what differs between two finished builds. */
export const diff = (oldDir: string, newDir: string, options?: T.DiffOptions): Work<T.Diff> =>
  onceLoaded(
    () => import("../query/diff/diff.js"),
    (loaded) => loaded.diff(oldDir, newDir, options),
  )

/** Runs the shards of every build that uses the queue, until it is interrupted. */
export const worker = (options: T.WorkerOptions): Work<never> =>
  onceLoaded(
    () => import("./worker.js"),
    (loaded) => loaded.worker(options),
  )

/** Forwards a packet for each pair, and gives the rows `from`, `to`, `length` and `hops` in the pairs' order. */
export const routes = (dir: string, options: T.RoutesOptions): Work<T.BulkSummary> =>
  onceLoaded(
    () => import("../query/bulk/answer-pairs.js"),
    (loaded) => loaded.routes(dir, options),
  )

/** Estimates each pair's distance from a build that stored distances: the rows `from`, `to` and `distance`. */
export const distances = (dir: string, options: T.DistancesOptions): Work<T.BulkSummary> =>
  onceLoaded(
    () => import("../query/bulk/answer-pairs.js"),
    (loaded) => loaded.distances(dir, options),
  )

/** Exact distances from one list of nodes to another: the rows `from`, `to` and `distance`. A file resumes. */
export const matrix = (dir: string, options: T.MatrixOptions): Work<T.MatrixSummary> =>
  onceLoaded(
    () => import("../query/bulk/matrix.js"),
    (loaded) => loaded.matrix(dir, options),
  )

/** Sends demands through the tables: the rows `from`, `to`, `load` and `shortestLoad`, a link each. */
export const traffic = (dir: string, options?: T.TrafficOptions): Work<T.Traffic> =>
  onceLoaded(
    () => import("../query/bulk/traffic.js"),
    (loaded) => loaded.traffic(dir, options),
  )

/** Writes finished tables as CSV, JSON Lines, Parquet, a file a node, or Linux routes. */
export const exportTables = (dir: string, options: T.ExportOptions): Work<T.ExportSummary> =>
  onceLoaded(
    () => import("../export/export.js"),
    (loaded) => loaded.exportTables(dir, options),
  )

/** Lists the schemes, their promises and their parameters. */
export const schemes = (): Effect.Effect<T.SchemeList> =>
  Effect.promise(async () => (await import("./schemes.js")).listSchemes())

/** Builds several schemes on a graph, measures them, and recommends one. The same call resumes. */
export const compare = (graph: T.GraphInput, options?: T.CompareOptions): Work<T.ComparisonSummary> =>
  onceLoaded(
    () => import("../compare/compare.js"),
    (loaded) => loaded.compare(graph, options),
  )

/** Writes a build, or all the builds in a directory, as one HTML page that works offline. */
export const report = (dir: string, options: T.ReportOptions): Work<T.ReportSummary> =>
  onceLoaded(
    () => import("../report/report.js"),
    (loaded) => loaded.report(dir, options),
  )

/** Describes a graph, and how its file was read. */
export const info = (graph: T.GraphInput, options?: T.GraphOptions): Work<T.GraphInfo> =>
  onceLoaded(
    () => import("./info.js"),
    (loaded) => loaded.info(graph, options),
  )

/** Generates a graph of a family: "grid", "geometric", "power-law", "tree" or "high-girth". */
export const generate = <Out extends string | undefined = undefined>(
  family: string,
  options: T.GenerateOptions<Out>,
): Work<T.Generated<Out>> =>
  onceLoaded(
    () => import("./generate.js"),
    (loaded) => loaded.generate(family, options) as Work<never>,
  )

/** The sparse subgraph that the routes of peleg-upfal use. */
export const spanner = <Out extends string | undefined = undefined>(
  graph: T.GraphInput,
  options?: T.SpannerOptions<Out>,
): Work<T.Spanner<Out>> =>
  onceLoaded(
    () => import("./spanner.js"),
    (loaded) => loaded.spanner(graph, options) as Work<never>,
  )

/** A few trees that together approximate every distance of a graph. */
export const treeCover = (graph: T.GraphInput, options?: T.TreeCoverOptions): Work<T.TreeCover> =>
  attemptAsync(async (signal) => (await import("../problems/tree-cover.js")).treeCover(graph, options, signal))

/** Lets a network build its own tables with small messages, and counts the rounds. */
export const simulate = (graph: T.GraphInput, options?: T.SimulateOptions): Work<T.SimulationSummary> =>
  onceLoaded(
    () => import("./simulate.js"),
    (loaded) => loaded.simulate(graph, options),
  )

/** Finds the weighted diameter; on the simulator, within a factor 2k + 1. */
export const diameter = (graph: T.GraphInput, options?: T.DiameterOptions): Work<T.Diameter> =>
  onceLoaded(
    () => import("./diameter.js"),
    (loaded) => loaded.diameter(graph, options),
  )

/** Finds a light forest that connects each group of terminals. */
export const steiner = (graph: T.GraphInput, options?: T.SteinerOptions): Work<T.SteinerForest> =>
  onceLoaded(
    () => import("./steiner.js"),
    (loaded) => loaded.steiner(graph, options),
  )
