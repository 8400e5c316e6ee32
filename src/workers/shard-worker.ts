/** The entry of a worker thread. It loads the stages of the scheme that it is asked to run, and no Effect. */
import { makeShardRunner } from "../pipeline/shard-runner.js"
import type { Receipt, SharedMemory, Task } from "../pipeline/task.js"
import { planOf } from "../schemes/registry.js"
import { type Reply, reply } from "./reply.js"

const runShard = makeShardRunner(planOf)

export default ({ task, memory }: { task: Task; memory: SharedMemory }): Promise<Reply<Receipt>> =>
  reply(() => runShard(task, memory))
