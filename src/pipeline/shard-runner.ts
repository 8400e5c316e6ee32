/** The worker's side of the pipeline: runs one shard and leaves its checkpoint. Plain code, without Effect. */
import { existsSync } from "node:fs"
import { dirname, join } from "node:path"
import { crc32 } from "node:zlib"
import { BoundedCache } from "../base/cache.js"
import { EnvironmentError } from "../base/errors.js"
import { makeFolder, sha256, writeDurably } from "../base/files.js"
import { collectGarbage } from "../base/memory.js"
import { type OutputKind, outputFolder, shardFile } from "../tables/file-names.js"
import { type HeadedFile, isIntact } from "../tables/stored-file.js"
import { Checkpoint } from "./checkpoint.js"
import { type OpenContext, openContext } from "./context.js"
import { type Plan, type Step, stageAt, type Yield } from "./stage.js"
import { type Receipt, type Recipe, type SharedMemory, stageKey, type Task } from "./task.js"

/** While `frugal`, a runner lets go of all else that it holds before it sets up a stage. */
type ShardRunner = (task: Task, memory: SharedMemory, frugal?: boolean) => Promise<Receipt>

interface StartedStage extends OpenContext {
  readonly work: (shard: number) => Yield
  readonly writes: OutputKind | undefined
}

/** Independent stages run side by side, so a worker keeps the set-up of two. */
const STARTED_STAGES = 2

export function makeShardRunner(planOf: (recipe: Recipe) => Promise<Plan>): ShardRunner {
  const started = new BoundedCache<string, StartedStage>(STARTED_STAGES)

  async function start(task: Task, memory: SharedMemory, frugal: boolean): Promise<StartedStage> {
    const id = `${task.stage.key}${task.dir}`
    const known = started.get(id)
    if (known) return known
    if (frugal) {
      started.clear()
      collectGarbage()
    }
    const plan = await planOf(task.recipe)
    const step = stepOf(plan, task)
    const open = openContext(plan, step.name, task, memory)
    const stage = { ...open, work: step.start(open.context, task.stage.shards), writes: step.writes }
    // Whatever the set-up remarked would count once for each worker.
    open.takeRemarks()
    return step.single ? stage : (started.get(id) ?? started.add(id, stage))
  }

  return async (task, memory, frugal = false) => {
    const checkpoint = new Checkpoint(task.dir, task.stage.key, task.shard)
    const earlier = checkpoint.check()
    if (earlier && (!earlier.file || isIntact(task.dir, earlier.file))) return { ...earlier, reused: true }

    const { work, writes, takeRemarks } = await start(task, memory, frugal)
    try {
      const { sections, file } = work(task.shard)
      const remarks = { ...takeRemarks(), file: writes && file && writeOutput(task, writes, file, checkpoint.path) }
      checkpoint.write(sections, remarks)
      return { ...remarks, reused: false }
    } catch (error) {
      // The stage's reused buffers may be in any state.
      started.clear()
      throw error
    }
  }
}

/** The stage that a task names. Its key shows whether this code is the code that the coordinator means. */
function stepOf(plan: Plan, { recipe, stage, inputs }: Task): Step<unknown> {
  let step: Step<unknown> | undefined
  try {
    step = stageAt(plan, stage.path)
  } catch {
    // This plan has no such stage.
  }
  if (step && stageKey(recipe, step, stage.shards, inputs) === stage.key) return step
  throw new EnvironmentError({
    message: `The worker has another version of the stages of ${recipe.scheme} than the build.`,
    remedy: "Install the same version of Hopwise everywhere, then run the same command again.",
  })
}

function writeOutput(
  { dir, stage, shard }: Task,
  kind: OutputKind,
  { head, body }: NonNullable<Yield["file"]>,
  draft: string,
): HeadedFile {
  const folder = outputFolder(kind, stage.key)
  const path = `${folder}/${shardFile(shard)}`
  // Drafts are kept among the checkpoints, so a shard that outlives its build can leave nothing behind.
  if (existsSync(dirname(draft))) makeFolder(join(dir, folder))
  writeDurably(join(dir, path), [head, body], draft)
  return {
    path,
    bytes: head.length + body.length,
    sha256: sha256([head, body]),
    headBytes: head.length,
    headCrc32: crc32(head),
  }
}
