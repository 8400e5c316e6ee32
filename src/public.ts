/** The errors and types that "hopwise" and "hopwise/promises" both export. */

export type { ExportOptions } from "./analysis/export/export.js"
export type { ExportSummary } from "./analysis/export/options.js"
export type { Route, RouteOptions } from "./analysis/route.js"
export type { Tables, TablesInfo } from "./analysis/tables.js"
export type { CoverTree, TreeCover, TreeCoverOptions } from "./analysis/tree-cover.js"
export type { Verification, VerifyOptions } from "./analysis/verify.js"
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
export type { ProgressEvent } from "./pipeline/progress.js"
export type { Status } from "./pipeline/status.js"
