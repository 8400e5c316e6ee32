import { runInNewContext } from "node:vm"
import * as Effect from "effect/Effect"
import { attempt } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import { errorCode } from "../../base/files.js"

/** Long synchronous work that Ctrl-C can stop, although no signal handler runs until it returns. */
export const breakable = <T>(work: () => T): Effect.Effect<T, HopwiseError> =>
  Effect.catchDefect(
    attempt((): T => runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false })),
    (defect) => (errorCode(defect) === "ERR_SCRIPT_EXECUTION_INTERRUPTED" ? Effect.interrupt : Effect.die(defect)),
  )
