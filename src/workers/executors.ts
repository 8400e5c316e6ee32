/** The executors that need no server. */
import { availableParallelism } from "node:os"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { attemptAsync } from "../base/attempt.js"
import { Executor } from "../pipeline/executor.js"
import { makeShardRunner } from "../pipeline/shard-runner.js"
import type { Plan } from "../pipeline/stage.js"
import type { Receipt, Recipe, SharedMemory, Task } from "../pipeline/task.js"
import { openPool } from "./pool.js"

/** Runs shards on a Piscina pool whose threads share the graph's memory. By default it uses every core. */
export const poolExecutor = (workers: number = availableParallelism()): Layer.Layer<Executor> =>
  Layer.effect(
    Executor,
    Effect.map(
      openPool<{ task: Task; memory: SharedMemory }, Receipt>(new URL("./shard-worker.js", import.meta.url), workers),
      // One shard more than there are threads, so that a thread never waits for the coordinator to think.
      (pool) => Executor.of({ capacity: workers + 1, run: (task, memory) => pool({ task, memory }) }),
    ),
  )

/** Runs shards on the calling thread: for plans that only this process knows, and for many tiny builds. */
export const inlineExecutor = (planOf: (recipe: Recipe) => Promise<Plan>): Layer.Layer<Executor> =>
  Layer.sync(Executor, () => {
    const runShard = makeShardRunner(planOf)
    return Executor.of({ capacity: 1, run: (task, memory) => attemptAsync(() => runShard(task, memory)) })
  })
