/** The coordinator's side of the pipeline: runs each stage of a plan once, as soon as its inputs are finished. */
import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { unpackBundle } from "../tables/codecs/bundle.js"
import type { OutputKind } from "../tables/file-names.js"
import type { StoreHandle } from "../tables/store.js"
import type { HeadedFile } from "../tables/stored-file.js"
import { openContext } from "./context.js"
import { Checkpoint } from "./directory/checkpoint.js"
import { SharedFiles } from "./directory/shared-files.js"
import { Executor } from "./executor.js"
import { type ProgressListener, startStage } from "./progress.js"
import type { Inputs, LastOf, Note, Plan, ShardedStage, Stage, StagePath } from "./stage.js"
import { type Receipt, type Recipe, type SharedMemory, type StageRef, stageKey, type Task } from "./task.js"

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

type Notes = Readonly<Record<string, Note>>

interface Finished {
  readonly ref: StageRef
  /** Its own notes over those of all stages before it. */
  readonly notes: Notes
  readonly ownNotes: Notes
  readonly files: ReadonlyArray<HeadedFile>
}

export interface Outcome {
  readonly notes: Notes
  readonly files: Partial<Record<OutputKind, ReadonlyArray<HeadedFile>>>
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
        const last = yield* this.finish(round(index)[member], [...path, index, member])
        // A member that comes early in its round knows only the notes of the round before.
        return { ...last, notes: { ...last.notes, ...verdict.notes, ...last.ownNotes } }
      }
    })
  }

  private runStep(step: ShardedStage<unknown>, path: StagePath): Running<Finished> {
    return Effect.gen({ self: this }, function* () {
      const inputs = yield* this.finishAll(step.inputs, path)
      const { task, memory } = yield* attempt(() => this.prepare(step, path, inputs))
      const receipts = yield* this.runShards(task, memory)
      const ownNotes = addNotes(receipts)
      return {
        ref: task.stage,
        notes: { ...notesOf(inputs), ...ownNotes },
        ownNotes,
        files: receipts.flatMap(({ file }) => file ?? []),
      }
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
    const { report } = this.run
    const { name: stage, shards } = task.stage
    const warned = new Set<string>()
    let done = 0
    let reused = 0
    const account = (receipt: Receipt): void => {
      for (const message of receipt.warnings) {
        if (!warned.has(message)) report({ _tag: "Warning", message })
        warned.add(message)
      }
      if (receipt.reused) reused++
      report({ _tag: "StageAdvanced", stage, done: ++done, total: shards, reused })
    }
    const finish = startStage(report, stage)
    return Effect.forEach(
      Array.from({ length: shards }, (_, shard) => ({ ...task, shard })),
      (each) => Effect.tap(this.executor.run(each, memory), (receipt) => Effect.sync(() => account(receipt))),
      { concurrency: this.executor.capacity },
    ).pipe(Effect.tap(() => Effect.sync(() => finish(shards, reused))))
  }
}

const mapValues = <A, B>(record: Readonly<Record<string, A>>, map: (value: A, key: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))

const notesOf = (finished: Record<string, Finished>): Notes =>
  Object.assign({}, ...Object.values(finished).map(({ notes }) => notes))

function addNotes(receipts: ReadonlyArray<Receipt>): Notes {
  const total: Record<string, Note> = {}
  for (const [key, value] of receipts.flatMap(({ notes }) => Object.entries(notes))) {
    const before = total[key]
    total[key] = typeof value === "number" && typeof before === "number" ? before + value : value
  }
  return total
}
