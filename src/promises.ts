/** "hopwise/promises": the same work for programs without Effect. Promises reject with the tagged errors. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Hopwise from "./index.js"
import * as Library from "./query/tables.js"

export * from "./library/types.js"

/** What every function that takes time also accepts. */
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
export const build = <Id extends string = "thorup-zwick">({
  signal,
  ...options
}: Hopwise.BuildOptions<Id> & Abortable): Promise<Hopwise.BuildSummary> => run(Hopwise.build<Id>(options), signal)

/** Builds the same tables as `build`, on the calling thread, and writes nothing. They need no closing. */
export const buildInMemory = <Id extends string = "thorup-zwick">({
  signal,
  ...options
}: Hopwise.InMemoryOptions<Id> & Abortable): Promise<Hopwise.Tables> => run(Hopwise.buildInMemory<Id>(options), signal)

/** What a build would take, from a sample of the graph. It writes nothing. */
export const estimate = <Id extends string = "thorup-zwick">({
  signal,
  ...options
}: Hopwise.EstimateOptions<Id> & Abortable): Promise<Hopwise.Estimate> => run(Hopwise.estimate<Id>(options), signal)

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

/** Opens finished tables. Close them when done, or declare them with `using`. */
export const openTables = async (dir: string): Promise<Hopwise.Tables> => Library.openTables(dir)

/** A few trees that together approximate every distance of a graph. */
export const treeCover = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.TreeCoverOptions & Abortable = {},
): Promise<Hopwise.TreeCover> => run(Hopwise.treeCover(graph, options), signal)

/** Runs the shards of every build that uses the queue, until `signal` aborts. */
export const worker = async ({ signal, ...options }: Hopwise.WorkerOptions & Abortable): Promise<never> =>
  run(Hopwise.worker(options), signal)

/** Lists the schemes, their promises and their parameters. */
export const schemes = (): Promise<Hopwise.SchemeList> => run(Hopwise.schemes())

/** Builds several schemes on a graph, measures them, and recommends one. The same call resumes. */
export const compare = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.CompareOptions & Abortable = {},
): Promise<Hopwise.ComparisonSummary> => run(Hopwise.compare(graph, options), signal)

/** Writes a build, or all the builds in a directory, as one HTML page that works offline. */
export const report = async (
  dir: string,
  { signal, ...options }: Hopwise.ReportOptions & Abortable,
): Promise<Hopwise.ReportSummary> => run(Hopwise.report(dir, options), signal)

/** Describes a graph, and how its file was read. */
export const info = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.GraphOptions & Abortable = {},
): Promise<Hopwise.GraphInfo> => run(Hopwise.info(graph, options), signal)

/** Generates a graph of a family: "grid", "geometric", "power-law", "tree" or "high-girth". */
export const generate = async <Out extends string | undefined = undefined>(
  family: string,
  { signal, ...options }: Hopwise.GenerateOptions<Out> & Abortable,
): Promise<Hopwise.Generated<Out>> => run(Hopwise.generate<Out>(family, options), signal)

/** The sparse subgraph that the routes of peleg-upfal use. */
export const spanner = <Out extends string | undefined = undefined>(
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.SpannerOptions<Out> & Abortable = {},
): Promise<Hopwise.Spanner<Out>> => run(Hopwise.spanner<Out>(graph, options), signal)

/** Lets a network build its own tables with small messages, and counts the rounds. */
export const simulate = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.SimulateOptions & Abortable = {},
): Promise<Hopwise.SimulationSummary> => run(Hopwise.simulate(graph, options), signal)

/** Finds the weighted diameter; on the simulator, within a factor 2k + 1. */
export const diameter = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.DiameterOptions & Abortable = {},
): Promise<Hopwise.Diameter> => run(Hopwise.diameter(graph, options), signal)

/** Finds a light forest that connects each group of terminals. */
export const steiner = (
  graph: Hopwise.GraphInput,
  { signal, ...options }: Hopwise.SteinerOptions & Abortable = {},
): Promise<Hopwise.SteinerForest> => run(Hopwise.steiner(graph, options), signal)
