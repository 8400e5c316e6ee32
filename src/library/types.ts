/** The errors and types that "hopwise" and "hopwise/promises" both export. */

export {
  DamagedError,
  EnvironmentError,
  type HopwiseError,
  InputError,
  LockedError,
  UsageError,
} from "../base/errors.js"
export type { BuildOptions } from "../builder/build.js"
export type { InMemoryOptions } from "../builder/build-in-memory.js"
export type { Estimate, EstimateOptions } from "../builder/estimate.js"
export type { GraphInput } from "../builder/graph-source.js"
export type { GraphOptions } from "../builder/read-graph.js"
export type { SchemeId, SchemeParams } from "../builder/scheme-choice.js"
export type { BuildSummary } from "../builder/summary.js"
export type { ComparisonSummary } from "../compare/compare.js"
export type { CompareOptions } from "../compare/options.js"
export type { SimulationSummary } from "../congest/simulate-tables.js"
export type { ExportOptions } from "../export/export.js"
export type { ExportSummary } from "../export/options.js"
export type { Status } from "../pipeline/directory/status.js"
export type { ProgressEvent } from "../pipeline/progress.js"
export type { CoverTree, TreeCover, TreeCoverOptions } from "../problems/tree-cover.js"
export type { DistancesOptions, RoutesOptions } from "../query/bulk/answer-pairs.js"
export type { MatrixOptions, MatrixSummary } from "../query/bulk/matrix.js"
export type { BulkOptions, BulkSummary } from "../query/bulk/options.js"
export type { Traffic, TrafficOptions } from "../query/bulk/traffic.js"
export type { Diff, DiffOptions } from "../query/diff/diff.js"
export type { Route, RouteOptions, RouteResult } from "../query/route.js"
export type { Tables, TablesInfo } from "../query/tables.js"
export type { Verification, VerifyOptions } from "../query/verify/verify.js"
export type { ReportOptions, ReportSummary } from "../report/report.js"
export type { WorkerEvent } from "../workers/queue/worker.js"
export type { Diameter, DiameterOptions } from "./diameter.js"
export type { Generated, GenerateOptions } from "./generate.js"
export type { GraphInfo } from "./info.js"
export type { SchemeInfo, SchemeList } from "./schemes.js"
export type { SimulateOptions } from "./simulate.js"
export type { Spanner, SpannerOptions } from "./spanner.js"
export type { SteinerForest, SteinerOptions } from "./steiner.js"
export type { WorkerOptions } from "./worker.js"
