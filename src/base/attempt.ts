/** Brings plain code, which throws typed errors, into Effect. Any other exception is a defect. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { type HopwiseError, isHopwiseError } from "./errors.js"

const failOrDie = (error: unknown): Effect.Effect<never, HopwiseError> =>
  isHopwiseError(error) ? Effect.fail(error) : Effect.die(error)

export const attempt = <T>(work: () => T): Effect.Effect<T, HopwiseError> =>
  Effect.catch(Effect.try({ try: work, catch: (error) => error }), failOrDie)

export const attemptAsync = <T>(work: (signal: AbortSignal) => Promise<T>): Effect.Effect<T, HopwiseError> =>
  Effect.catch(Effect.tryPromise({ try: (signal) => work(signal), catch: (error) => error }), failOrDie)

/** Work whose module is loaded only when it runs. */
export const onceLoaded = <Module, T, E, R>(
  load: () => Promise<Module>,
  work: (loaded: Module) => Effect.Effect<T, E, R>,
): Effect.Effect<T, E, R> => Effect.flatMap(Effect.promise(load), work)

/** How long synchronous work runs. The command gives a way that Ctrl-C can stop; a library must leave signals alone. */
export const LongWork: Context.Reference<typeof attempt> = Context.Reference("hopwise/LongWork", {
  defaultValue: () => attempt,
})

/** The work may be cut off anywhere, so it must hold nothing that needs cleaning up. */
export const attemptLong = <T>(work: () => T): Effect.Effect<T, HopwiseError> => LongWork.use((run) => run(work))
