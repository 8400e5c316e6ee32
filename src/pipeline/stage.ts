/**
 * The vocabulary in which a scheme declares its work. A stage has a name, typed inputs and a typed output; the
 * pipeline orders, runs, checkpoints and reports it. Outputs are plain data holding typed arrays (see bundle.ts).
 *
 * A stage must be a pure function of its context. It must not change its inputs, which other threads share.
 */
import type { Random } from "../base/random.js"
import type { Graph } from "../graph/graph.js"
import type { OutputKind } from "../tables/file-names.js"
import type { Succession } from "../tables/succession.js"
import type { Block, Blocks } from "./blocks.js"

export type Note = number | string | boolean

export interface Context<In> {
  readonly graph: Graph
  readonly blocks: Blocks
  readonly inputs: In
  /** The promise of the scheme as a whole. */
  readonly stretchBound: number
  /** In a rebuild, the build that it starts from. It is opened when first asked for. */
  previous(): Succession | undefined
  /** The stream of (seed, stage name, item). */
  random(...item: ReadonlyArray<string | number>): Random
  /** Tells the user something, once the shard is done. Call it, like `note`, from a job or from a shard. */
  warn(message: string): void
  /** Adds a fact to the build's summary. The numbers that a stage's shards give for one key are added up. */
  note(key: string, value: Note): void
}

export type Inputs = Readonly<Record<string, Stage<unknown>>>
export type OutputsOf<I extends Inputs> = { readonly [K in keyof I]: I[K] extends Stage<infer Out> ? Out : never }

/** What one shard yields: data in sections that can be read separately, or a file of the finished directory. */
export interface Yield {
  readonly sections: ReadonlyArray<unknown>
  readonly file?: OutputFile
}

/** The head, such as an index, can be checked without the body. */
export interface OutputFile {
  readonly head: Uint8Array
  readonly body: Uint8Array
}

/** The checkpoints of a finished stage. */
export interface Results {
  readonly shards: number
  read(shard: number, section: number): unknown
}

/** A stage that does work. Use the constructors below. */
export interface ShardedStage<Out> {
  readonly _tag: "Sharded"
  readonly name: string
  readonly version: number
  readonly inputs: Inputs
  /** It is one job, whose output is kept in shared memory for the stages that read it. */
  readonly single?: boolean
  readonly writes?: OutputKind
  shards(context: Context<never>): number
  start(context: Context<never>, shards: number): (shard: number) => Yield
  view(results: Results): Out
}

export type Round = Inputs & { readonly done: Stage<boolean> }

/** One stage of the last round of a `repeat`. */
export interface LastOf {
  readonly _tag: "LastOf"
  readonly round: (index: number) => Round
  readonly member: string
}

export type Stage<Out> = ShardedStage<Out> | LastOf

/** A scheme's whole declaration: the stages that write its files, and through their inputs all others. */
export type Plan = { readonly tables: Stage<unknown> } & { readonly [K in OutputKind]?: Stage<unknown> }

export interface Declaration<I extends Inputs> {
  /** For people, and unique in its plan: in a `repeat`, put the round in it. */
  readonly name: string
  /** Raise it with any change to what the stage yields, so that older checkpoints are not trusted. */
  readonly version: number
  readonly inputs: I
}

/** A stage of one job. */
export const job = <I extends Inputs, Out>(
  stage: Declaration<I> & { run(context: Context<OutputsOf<I>>): Out },
): ShardedStage<Out> => ({
  ...declared(stage),
  single: true,
  shards: () => 1,
  start: (context) => () => ({ sections: [stage.run(context)] }),
  view: (results) => results.read(0, 0) as Out,
})

/** The outputs of a fan-out. Each `at` reads a file, so keep what you need twice. */
export interface Shards<T> extends Iterable<T> {
  readonly count: number
  at(shard: number): T
}

export interface FanOut<I extends Inputs, Work> extends Declaration<I> {
  shards(context: Context<OutputsOf<I>>): number
  /** Runs once in each worker, to set up searches and buffers; what it returns runs for each shard. */
  run(context: Context<OutputsOf<I>>, shards: number): Work
}

/** A stage of independent shards. */
export const fanOut = <I extends Inputs, T>(stage: FanOut<I, (shard: number) => T>): ShardedStage<Shards<T>> => ({
  ...declared(stage),
  shards: stage.shards,
  start(context, shards) {
    const work = stage.run(context, shards)
    return (shard) => ({ sections: [work(shard)] })
  },
  view: ({ shards, read }) => ({
    count: shards,
    at: (shard) => read(shard, 0) as T,
    *[Symbol.iterator]() {
      for (let shard = 0; shard < shards; shard++) yield read(shard, 0) as T
    },
  }),
})

/** A fan-out with a shard for each block of nodes: a later stage reads `at(block.index)`. */
export const perBlock = <I extends Inputs, T>(
  stage: Declaration<I> & { run(context: Context<OutputsOf<I>>): (block: Block) => T },
): ShardedStage<Shards<T>> =>
  fanOut({
    ...stage,
    shards: ({ blocks }) => blocks.count,
    run(context) {
      const work = stage.run(context)
      return (shard) => work(context.blocks.at(shard))
    },
  })

export interface Scattered<T> {
  /** What each shard had for this block, in order of shard. Shards that had nothing are left out. */
  at(block: Block): T[]
}

/** A fan-out whose every shard yields a piece (or undefined) for every block. It turns data per source into data per node. */
export const scatter = <I extends Inputs, T>(
  stage: FanOut<I, (shard: number) => (block: Block) => T | undefined>,
): ShardedStage<Scattered<T>> => ({
  ...declared(stage),
  shards: stage.shards,
  start(context, shards) {
    const work = stage.run(context, shards)
    return (shard) => ({ sections: Array.from(context.blocks, work(shard)) })
  },
  view: ({ shards, read }) => ({
    at: (block) =>
      Array.from({ length: shards }, (_, shard) => read(shard, block.index) as T).filter(
        (piece) => piece !== undefined,
      ),
  }),
})

/**
 * Repeats a group of stages until its `done` stage yields true, and stands for the stages of that last round.
 * `next` declares round 1, 2, … from the round before.
 */
export function repeat<R extends Round>(first: R, next: (previous: R, index: number) => R): R {
  const rounds = [first]
  const round = (index: number): R => {
    while (rounds.length <= index) rounds.push(next(rounds[rounds.length - 1], rounds.length))
    return rounds[index]
  }
  const last = (member: string): [string, LastOf] => [member, { _tag: "LastOf", round, member }]
  return Object.fromEntries(Object.keys(first).map(last)) as Inputs as R
}

export const declared = ({
  name,
  version,
  inputs,
}: Declaration<Inputs>): Declaration<Inputs> & { _tag: "Sharded" } => ({
  _tag: "Sharded",
  name,
  version,
  inputs,
})

/** The way to a stage from its plan: an input's name, or at a LastOf a round's number and then a member. */
export type StagePath = ReadonlyArray<string | number>

export function stageAt(plan: Plan, path: StagePath): ShardedStage<unknown> {
  let members = plan as Inputs
  let stage: Stage<unknown> | undefined
  for (const step of path) {
    if (typeof step === "number") members = (stage as LastOf).round(step)
    else {
      stage = members[step]
      if (stage._tag === "Sharded") members = stage.inputs
    }
  }
  return stage as ShardedStage<unknown>
}
