/** The worker's side of the pipeline: runs one shard and leaves its checkpoint. Plain code, without Effect. */
import { existsSync } from "node:fs"
import { dirname, join } from "node:path"
import { BoundedCache } from "../base/cache.js"
import { commit, type Draft, writeDraft } from "../base/durable.js"
import { EnvironmentError } from "../base/errors.js"
import { makeFolder } from "../base/files.js"
import { collectGarbage } from "../base/memory.js"
import { type OutputKind, outputFolder, shardFile } from "../tables/file-names.js"
import { type HeadedFile, headedFile, isIntact } from "../tables/stored-file.js"
import { type OpenContext, openContext } from "./context.js"
import { Checkpoint } from "./directory/checkpoint.js"
import { stopwatch } from "./progress.js"
import { type OutputFile, type Plan, type ShardedStage, stageAt, type Yield } from "./stage.js"
import { type Receipt, type Recipe, type SharedMemory, stageKey, type Task } from "./task.js"

type PlanOf = (recipe: Recipe) => Promise<Plan>

/** A computed shard. Another thread can commit its files, so that the one that computes never waits for the disk. */
export interface DraftedShard {
  readonly receipt: Receipt
  /** The checkpoint is last, because it vouches for the others. */
  readonly drafts: ReadonlyArray<Draft>
}

/** While `frugal`, it lets go of all else that it holds before it sets up a stage. */
type ShardDrafter = (task: Task, memory: SharedMemory, frugal?: boolean) => Promise<DraftedShard>

interface StartedStage extends OpenContext {
  readonly work: (shard: number) => Yield
  readonly writes: OutputKind | undefined
}

/** Independent stages run side by side, so a worker keeps the set-up of two. */
const STARTED_STAGES = 2

export const commitShard = ({ receipt, drafts }: DraftedShard): Promise<Receipt> => commit(drafts).then(() => receipt)

/** Drafts and commits on one thread. */
export function makeShardRunner(planOf: PlanOf): (task: Task, memory: SharedMemory) => Promise<Receipt> {
  const draftShard = makeShardDrafter(planOf)
  return (task, memory) => draftShard(task, memory).then(commitShard)
}

export function makeShardDrafter(planOf: PlanOf): ShardDrafter {
  const started = new BoundedCache<string, StartedStage>(STARTED_STAGES)

  async function start(task: Task, memory: SharedMemory, frugal: boolean): Promise<StartedStage> {
    const id = `${task.stage.key}${task.dir}${task.previousDir}`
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
    const elapsed = stopwatch()
    const checkpoint = new Checkpoint(task.dir, task.stage.key, task.shard)
    const earlier = checkpoint.check()
    if (earlier && (!earlier.file || isIntact(task.dir, earlier.file))) {
      return { receipt: { ...earlier, reused: true, bytes: 0, seconds: elapsed() }, drafts: [] }
    }

    const { work, writes, takeRemarks } = await start(task, memory, frugal)
    try {
      const { sections, file } = work(task.shard)
      const output = writes && file && draftOutput(task, writes, file, checkpoint.path)
      const remarks = { ...takeRemarks(), file: output?.file }
      const drafts = [...(output ? [output.draft] : []), checkpoint.draft(sections, remarks)]
      const bytes = drafts.reduce((total, draft) => total + draft.bytes, 0)
      return { receipt: { ...remarks, reused: false, bytes, seconds: elapsed() }, drafts }
    } catch (error) {
      // The stage's reused buffers may be in any state.
      started.clear()
      throw error
    }
  }
}

/** The stage that a task names. Its key shows whether this code is the code that the coordinator means. */
function stepOf(plan: Plan, { recipe, stage, inputs }: Task): ShardedStage<unknown> {
  let step: ShardedStage<unknown> | undefined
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

function draftOutput(
  { dir, stage, shard }: Task,
  kind: OutputKind,
  { head, body }: OutputFile,
  checkpoint: string,
): { draft: Draft; file: HeadedFile } {
  const folder = outputFolder(kind, stage.key)
  const path = `${folder}/${shardFile(shard)}`
  // Drafts are kept among the checkpoints, so a shard that outlives its build can leave nothing behind.
  if (existsSync(dirname(checkpoint))) makeFolder(join(dir, folder))
  return { draft: writeDraft(join(dir, path), [head, body], checkpoint), file: headedFile(path, head, body) }
}
