/** "hopwise": the Effect interface. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "./base/attempt.js"
import type { HopwiseError } from "./base/errors.js"
import { readStatus, type Status } from "./pipeline/directory/status.js"
import { openTables, type Tables } from "./query/tables.js"

export { type BuildEvent, buildEvents } from "./library/build-events.js"
export * from "./library/functions.js"
export * from "./library/types.js"
export { poolExecutor } from "./workers/executors.js"

/** Opens finished tables for as long as the scope lasts. */
export const open = (dir: string): Effect.Effect<Tables, HopwiseError, Scope.Scope> =>
  Effect.acquireRelease(
    attempt(() => openTables(dir)),
    (tables) => Effect.sync(tables.close),
  )

/** How far the build in a directory is. */
export const status = (dir: string): Effect.Effect<Status, HopwiseError> => attempt(() => readStatus(dir))
