/** The executors that need no server. */

import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { attemptAsync } from "../base/attempt.js"
import { usableCores } from "../base/machine.js"
import { defaultBudget } from "../base/memory.js"
import { Executor } from "../pipeline/executor.js"
import { makeShardRunner } from "../pipeline/shard-runner.js"
import type { Plan } from "../pipeline/stage.js"
import type { Recipe } from "../pipeline/task.js"
import { openShardPool, type ShardPool } from "./shard-pool.js"

/** Runs shards on a Piscina pool whose threads share the graph's memory, on every core and within `memory` bytes. */
export const poolExecutor = (
  workers: number = usableCores(),
  memory: number = defaultBudget(),
): Layer.Layer<Executor> =>
  Layer.effect(
    Executor,
    Effect.match(openShardPool(workers, memory), {
      onSuccess: (pool) => executorOn(pool, workers),
      // The layer's released type has no error, so it is the builds that fail.
      onFailure: (error) => Executor.of({ capacity: 1, run: () => Effect.fail(error) }),
    }),
  )

/** It takes more shards than there are threads, so that a thread never waits for the coordinator or the disk. */
export const executorOn = (pool: ShardPool, workers: number): Executor["Service"] =>
  Executor.of({ capacity: 3 * workers, run: (task, memory) => attemptAsync((signal) => pool(task, memory, signal)) })

/** Runs shards on the calling thread: for plans that only this process knows, and for many tiny builds. */
export const inlineExecutor = (planOf: (recipe: Recipe) => Promise<Plan>): Layer.Layer<Executor> =>
  Layer.sync(Executor, () => {
    const runShard = makeShardRunner(planOf)
    return Executor.of({ capacity: 1, run: (task, memory) => attemptAsync(() => runShard(task, memory)) })
  })
