/** Runs stages on this thread, one after another, and keeps what they yield in memory. The bytes are those of any build. */
import { mapValues } from "../base/arrays.js"
import { pacer } from "../base/pause.js"
import type { Graph } from "../graph/graph.js"
import { joinChunks, packBundle, unpackBundle } from "../tables/codecs/bundle.js"
import { makeContext, type StageRecipe } from "./context.js"
import { type Noted, type Notes, stageNotes, withVerdict } from "./notes.js"
import { followShards, type ProgressListener, stopwatch } from "./progress.js"
import type { Inputs, LastOf, OutputFile, ShardedStage, Stage } from "./stage.js"
import type { Remarks } from "./task.js"

/** What a shard yielded, copied out of its stage's reused buffers. */
export interface KeptShard extends Remarks {
  readonly bundles: ReadonlyArray<Uint8Array | undefined>
  readonly written: OutputFile | undefined
}

export interface Computed extends Noted {
  readonly output: unknown
  readonly files: ReadonlyArray<OutputFile>
}

interface Watchers {
  readonly signal?: AbortSignal | undefined
  readonly report?: ProgressListener | undefined
  /** Called before a stage is set up. What it returns sees each of its shards. */
  onStage?(step: ShardedStage<unknown>): (shard: KeptShard) => void
}

export class InMemory {
  private readonly finished = new Map<Stage<unknown>, Computed>()

  constructor(
    private readonly graph: Graph,
    private readonly recipe: StageRecipe,
    private readonly watchers: Watchers = {},
  ) {}

  async finishAll(stages: Inputs): Promise<Record<string, Computed>> {
    const all: Record<string, Computed> = {}
    for (const [name, stage] of Object.entries(stages)) if (stage) all[name] = await this.finish(stage)
    return all
  }

  private async finish(stage: Stage<unknown>): Promise<Computed> {
    const computed =
      this.finished.get(stage) ?? (await (stage._tag === "Sharded" ? this.runStep(stage) : this.runRounds(stage)))
    this.finished.set(stage, computed)
    return computed
  }

  private async runRounds({ round, member }: LastOf): Promise<Computed> {
    for (let index = 0; ; index++) {
      const verdict = await this.finish(round(index).done)
      if (verdict.output) return withVerdict(await this.finish(round(index)[member]), verdict)
    }
  }

  private async runStep(step: ShardedStage<unknown>): Promise<Computed> {
    const inputs = await this.finishAll(step.inputs)
    const kept = await this.runShards(
      step,
      mapValues(inputs, ({ output }) => output),
    )
    const output = step.view({
      shards: kept.length,
      read(shard, section) {
        const bundle = kept[shard].bundles[section]
        return bundle && unpackBundle(step.single ? bundle : bundle.slice())
      },
    })
    return { output, ...stageNotes(inputs, kept), files: kept.flatMap(({ written }) => written ?? []) }
  }

  private async runShards(step: ShardedStage<unknown>, inputs: Record<string, unknown>): Promise<KeptShard[]> {
    const { signal, report = () => {}, onStage } = this.watchers
    const onShard = onStage?.(step)
    const { context, takeRemarks } = makeContext(step.name, this.graph, this.recipe, inputs)
    const shards = step.shards(context)
    const progress = followShards(report, step.name, shards)
    const work = step.start(context, shards)
    // What the set-up remarks is lost in any build.
    takeRemarks()
    const breathe = pacer(signal)
    const kept: KeptShard[] = []
    for (let shard = 0; shard < shards; shard++) {
      const elapsed = stopwatch()
      const { sections, file } = work(shard)
      const bundles = sections.map((data) => (data === undefined ? undefined : joinChunks(packBundle(data))))
      const written = file && { head: file.head.slice(), body: file.body.slice() }
      kept.push({ ...takeRemarks(), bundles, written })
      progress.advance({ ...kept[shard], reused: false, seconds: elapsed() })
      onShard?.(kept[shard])
      await breathe()
    }
    progress.finish()
    return kept
  }
}

/** One stage's output as a build with this seed would compute it, and the notes up to it. */
export async function computeInMemory<Out>(
  stage: Stage<Out>,
  graph: Graph,
  recipe: StageRecipe,
  signal?: AbortSignal,
): Promise<{ output: Out; notes: Notes }> {
  const { output, notes } = (await new InMemory(graph, recipe, { signal }).finishAll({ stage })).stage
  return { output: output as Out, notes }
}
