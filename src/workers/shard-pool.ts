/** The threads of one process that run shards, within its memory budget. Both executors end here. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { BoundedCache } from "../base/cache.js"
import type { HopwiseError } from "../base/errors.js"
import { collectGarbage, residentBytes } from "../base/memory.js"
import { commitShard, type DraftedShard } from "../pipeline/shard-runner.js"
import type { Receipt, SharedMemory, Task } from "../pipeline/task.js"
import { Governor } from "./governor.js"
import { type Entry, openThreads } from "./pool.js"
import type { Assignment } from "./shard-service.js"

export type ShardPool = (task: Task, memory: SharedMemory, signal: AbortSignal) => Promise<Receipt>

export const SHARD_WORKER = "workers/shard-worker.js"

/** A thread before it has any work. */
export const IDLE_THREAD_BYTES = 16e6
/** A guess at a thread that works on a graph: its searches, and its shard with the garbage of those before. */
const threadBytes = (graphBytes: number): number => IDLE_THREAD_BYTES + 4 * graphBytes + Math.min(96e6, 32 * graphBytes)

/** Under this, a heap limit would stop a thread from starting. */
const SMALLEST_HEAP = 64e6
const STAGES_REMEMBERED = 1000

export const openShardPool = Effect.fnUntraced(function* (
  workers: number,
  budget: number,
  entry: Entry = SHARD_WORKER,
): Effect.fn.Return<ShardPool, HopwiseError, Scope.Scope> {
  const threads = yield* openThreads<Assignment, DraftedShard>(entry, workers, Math.max(SMALLEST_HEAP, budget))
  const governor = new Governor(budget, workers, { residentBytes, collectGarbage, renewThreads: () => threads.renew() })
  const arrival = new BoundedCache<string, number>(STAGES_REMEMBERED)
  let stages = 0
  return (task, memory, signal) => {
    const { key, shards } = task.stage
    // Jobs go first and then the newest stage, so that chains of stages advance while older bulk fills the gaps, and
    // threads seldom switch between set-ups.
    const priority = shards === 1 ? Number.MAX_VALUE : (arrival.get(key) ?? arrival.add(key, ++stages))
    const start = (attempt: AbortSignal): Promise<DraftedShard> => threads.run({ task, memory, budget }, attempt)
    return governor.run({ priority, bytes: threadBytes(task.recipe.graph.bytes), start }, signal).then(commitShard)
  }
})
