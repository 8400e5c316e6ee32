/** What a worker thread does with the shards that it is sent. Plain code, without Effect. */
import { collectGarbage, heldBytes, residentBytes } from "../base/memory.js"
import { type DraftedShard, makeShardDrafter } from "../pipeline/shard-runner.js"
import type { Plan } from "../pipeline/stage.js"
import type { Recipe, SharedMemory, Task } from "../pipeline/task.js"
import { type Reply, reply } from "./reply.js"

export interface Assignment {
  readonly task: Task
  readonly memory: SharedMemory
  /** For the whole process, in bytes. */
  readonly budget: number
}

/** Less garbage than this is not worth a collection. */
const GARBAGE_BYTES = 16e6

/** While the process is within half its budget, a thread takes no trouble over memory. */
export function serveShards(
  planOf: (recipe: Recipe) => Promise<Plan>,
): (assignment: Assignment) => Promise<Reply<DraftedShard>> {
  const draftShard = makeShardDrafter(planOf)
  let lowest = 0
  return async ({ task, memory, budget }) => {
    const short = (): boolean => residentBytes() > budget / 2
    const answer = await reply(() => draftShard(task, memory, short()))
    if (!short()) return answer
    lowest = Math.min(lowest, heldBytes())
    if (heldBytes() > lowest + GARBAGE_BYTES) {
      collectGarbage()
      lowest = heldBytes()
    }
    return answer
  }
}
