import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt, onceLoaded } from "../base/attempt.js"
import { decodeOptions } from "../base/decode.js"
import type { HopwiseError } from "../base/errors.js"
import { ownFile } from "../base/own-files.js"
import { Listener, MachineOptions } from "../builder/options.js"
import type { ServeOptions } from "../workers/queue/worker.js"
import { SHARD_WORKER } from "../workers/shard-pool.js"

/** Which queue to serve, and with how much of this machine. */
export type WorkerOptions = ServeOptions

const Options = Schema.Struct({ queue: Schema.NonEmptyString, ...MachineOptions, onEvent: Listener })

export const worker = Effect.fnUntraced(function* (options: WorkerOptions): Effect.fn.Return<never, HopwiseError> {
  yield* attempt(() => decodeOptions("worker", Options, options))
  // Before the queue's libraries load, which fail in a bundle.
  yield* attempt(() => ownFile(SHARD_WORKER))
  return yield* onceLoaded(
    () => import("../workers/queue/worker.js"),
    ({ serveQueue }) => serveQueue(options),
  )
})
