import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type { Store } from "../tables/store.js"
import { openStore } from "./tables.js"

export const openForScope = (dir: string): Effect.Effect<Store, HopwiseError, Scope.Scope> =>
  Effect.acquireRelease(
    attempt(() => openStore(dir)),
    (store) => Effect.sync(() => store.close()),
  )
