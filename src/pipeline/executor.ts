import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { HopwiseError } from "../base/errors.js"
import type { Receipt, SharedMemory, Task } from "./task.js"

/** Where shards run. */
export class Executor extends Context.Service<
  Executor,
  {
    /** How many shards of one stage to hand over at a time. */
    readonly capacity: number
    /** `memory` is an offer: all of it can also be read from the task's directory. */
    run(task: Task, memory: SharedMemory): Effect.Effect<Receipt, HopwiseError>
  }
>()("hopwise/Executor") {}
