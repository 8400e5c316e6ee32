/** The coordinator's side of the pipeline: runs each stage of a plan once, as soon as its inputs are finished. */
import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import { mapValues, sequence } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { unpackBundle } from "../tables/codecs/bundle.js"
import type { StoreHandle } from "../tables/store.js"
import type { HeadedFile } from "../tables/stored-file.js"
import { openContext } from "./context.js"
import { Checkpoint } from "./directory/checkpoint.js"
import { SharedFiles } from "./directory/shared-files.js"
import { Executor } from "./executor.js"
import { type Noted, notesOf, stageNotes, withVerdict } from "./notes.js"
import type { Outcome } from "./outcome.js"
import { followShards, type ProgressListener } from "./progress.js"
import type { Inputs, LastOf, Plan, ShardedStage, Stage, StagePath } from "./stage.js"
import { type Receipt, type Recipe, type SharedMemory, type StageRef, stageKey, type Task } from "./task.js"
import { countShard, describeStage, inStageSpan } from "./telemetry.js"

interface Run {
  readonly dir: string
  readonly recipe: Recipe
  readonly plan: Plan
  readonly graphBytes: Uint8Array
  readonly previous?: StoreHandle | undefined
  readonly report: ProgressListener
  /** Called before a stage's first shard, for `status`. */
  announce(stage: StageRef): void
}

interface Finished extends Noted {
  readonly ref: StageRef
  readonly files: ReadonlyArray<HeadedFile>
}

type Running<T> = Effect.Effect<T, HopwiseError>

export const runPlan = Effect.fnUntraced(function* (run: Run): Effect.fn.Return<Outcome, HopwiseError, Executor> {
  const finished = yield* new Scheduler(run, yield* Executor).finishAll(run.plan as Inputs, [])
  return { notes: notesOf(finished), files: mapValues(finished, ({ files }) => files) }
})

class Scheduler {
  private readonly running = new Map<Stage<unknown>, Running<Finished>>()
  private readonly names = new Set<string>()
  private readonly shared = new SharedFiles()

  constructor(
    private readonly run: Run,
    private readonly executor: Executor["Service"],
  ) {}

  finishAll(stages: Inputs, path: StagePath): Running<Record<string, Finished>> {
    const present = Object.fromEntries(Object.entries(stages).filter(([, stage]) => stage !== undefined))
    return Effect.all(
      mapValues(present, (stage, name) => this.finish(stage, [...path, name])),
      { concurrency: "unbounded" },
    )
  }

  /** However many stages read it, a stage runs once. */
  private finish(stage: Stage<unknown>, path: StagePath): Running<Finished> {
    return Effect.suspend(() => {
      const once =
        this.running.get(stage) ??
        Effect.runSync(
          Effect.cached(stage._tag === "Sharded" ? this.runStep(stage, path) : this.runRounds(stage, path)),
        )
      this.running.set(stage, once)
      return once
    })
  }

  private runRounds({ round, member }: LastOf, path: StagePath): Running<Finished> {
    return Effect.gen({ self: this }, function* () {
      for (let index = 0; ; index++) {
        const verdict = yield* this.finish(round(index).done, [...path, index, "done"])
        if (!(yield* attempt(() => unpackBundle(new Checkpoint(this.run.dir, verdict.ref.key, 0).read(0))))) continue
        return withVerdict(yield* this.finish(round(index)[member], [...path, index, member]), verdict)
      }
    })
  }

  private runStep(step: ShardedStage<unknown>, path: StagePath): Running<Finished> {
    return Effect.gen({ self: this }, function* () {
      const inputs = yield* this.finishAll(step.inputs, path)
      const { task, memory } = yield* attempt(() => this.prepare(step, path, inputs))
      const receipts = yield* inStageSpan(step.name, this.runShards(task, memory))
      return { ref: task.stage, ...stageNotes(inputs, receipts), files: receipts.flatMap(({ file }) => file ?? []) }
    })
  }

  private prepare(
    step: ShardedStage<unknown>,
    path: StagePath,
    finished: Record<string, Finished>,
  ): { task: Omit<Task, "shard">; memory: SharedMemory } {
    if (this.names.has(step.name)) throw new Error(`Two stages of one plan are named "${step.name}"`)
    this.names.add(step.name)
    const { dir, recipe, plan, graphBytes, previous } = this.run
    const inputs = mapValues(finished, ({ ref }) => ref)
    const memory = {
      [recipe.graph.sha256]: graphBytes,
      ...(previous && { [previous.manifest.graph.sha256]: previous.graphBytes }),
      ...this.shared.outputs(dir, inputs),
    }
    const setting = { dir, ...(previous && { previousDir: resolve(previous.dir) }), recipe, inputs }
    const shards = step.shards(openContext(plan, step.name, setting, memory).context)
    const stage = {
      name: step.name,
      path,
      key: stageKey(recipe, step, shards, inputs),
      shards,
      single: step.single ?? false,
    }
    this.run.announce(stage)
    return { task: { ...setting, stage }, memory }
  }

  private runShards(task: Omit<Task, "shard">, memory: SharedMemory): Running<Receipt[]> {
    const { name, shards } = task.stage
    const progress = followShards(this.run.report, name, shards)
    const runShard = (shard: number): Running<Receipt> =>
      this.executor.run({ ...task, shard }, memory).pipe(
        Effect.tap((receipt) => Effect.sync(() => progress.advance(receipt))),
        Effect.tap(countShard),
      )
    return Effect.forEach(sequence(0, shards), runShard, { concurrency: this.executor.capacity }).pipe(
      Effect.tap((receipts) => describeStage(name, receipts)),
      Effect.tap(() => Effect.sync(progress.finish)),
    )
  }
}
