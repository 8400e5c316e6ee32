/** The errors and types that "hopwise" and "hopwise/promises" both export. */

export {
  DamagedError,
  EnvironmentError,
  type HopwiseError,
  InputError,
  LockedError,
  UsageError,
} from "./base/errors.js"
export type { BuildOptions } from "./builder/build.js"
export type { Estimate, EstimateOptions } from "./builder/estimate.js"
export type { GraphInput } from "./builder/graph-source.js"
export type { BuildSummary } from "./builder/summary.js"
export type { ExportOptions } from "./export/export.js"
export type { ExportSummary } from "./export/options.js"
export type { Status } from "./pipeline/directory/status.js"
export type { ProgressEvent } from "./pipeline/progress.js"
export type { CoverTree, TreeCover, TreeCoverOptions } from "./problems/tree-cover.js"
export type { DistancesOptions, RoutesOptions } from "./query/bulk/answer-pairs.js"
export type { MatrixOptions, MatrixSummary } from "./query/bulk/matrix.js"
export type { BulkOptions, BulkSummary } from "./query/bulk/options.js"
export type { Traffic, TrafficOptions } from "./query/bulk/traffic.js"
export type { Diff, DiffOptions } from "./query/diff/diff.js"
export type { Route, RouteOptions } from "./query/route.js"
export type { Tables, TablesInfo } from "./query/tables.js"
export type { Verification, VerifyOptions } from "./query/verify/verify.js"
