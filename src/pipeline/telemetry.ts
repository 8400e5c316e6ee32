/** What a build shows to Effect's tracer, metrics and logger. docs/embedding.md lists the names, which are released. */
import * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import type { Graph } from "../graph/graph.js"
import type { Manifest } from "../tables/manifest.js"
import type { Recipe } from "./task.js"

type Facts = Readonly<Record<string, string | number | boolean>>

const prefixed = (facts: Facts): Facts =>
  Object.fromEntries(Object.entries(facts).map(([key, value]) => [`hopwise.${key}`, value]))

/** Adds attributes to the span that the calling work runs in. */
const annotate = (facts: Facts): Effect.Effect<void> => Effect.annotateCurrentSpan(prefixed(facts))

export const inBuildSpan = <A, E, R>(work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withSpan(work, "hopwise.build", { captureStackTrace: false })

export const describeRecipe = ({ scheme, params }: Recipe, graph: Graph): Effect.Effect<void> =>
  annotate({ scheme, params: JSON.stringify(params), nodes: graph.nodeCount, edges: graph.edgeCount })

export const describeResult = ({ entries, bytes }: Manifest, alreadyComplete: boolean): Effect.Effect<void> =>
  annotate({
    "entries.mean": entries.mean,
    "entries.max": entries.max,
    "table_bytes.mean": bytes.mean,
    "table_bytes.max": bytes.max,
    already_complete: alreadyComplete,
  })

export const inStageSpan = <A, E, R>(stage: string, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withSpan(work, `hopwise.stage ${stage}`, { attributes: prefixed({ stage }), captureStackTrace: false })

const shardCounter = Metric.counter("hopwise.shards", { description: "Shards finished", incremental: true })
const reusedCounter = Metric.counter("hopwise.shards.reused", {
  description: "Shards that an earlier run had finished",
  incremental: true,
})
const byteCounter = Metric.counter("hopwise.bytes", {
  description: "Bytes of graphs, checkpoints and tables that shards yielded",
  incremental: true,
})

interface ShardFacts {
  readonly reused: boolean
  readonly bytes: number
}

export const countShard = ({ reused, bytes }: ShardFacts): Effect.Effect<void> =>
  Effect.all(
    [Metric.update(shardCounter, 1), Metric.update(reusedCounter, Number(reused)), Metric.update(byteCounter, bytes)],
    { discard: true },
  )

/** Sums up a stage in its span. The log is at the debug level, since Effect prints anything higher to standard output. */
export function describeStage(stage: string, shards: ReadonlyArray<ShardFacts>): Effect.Effect<void> {
  const facts = {
    shards: shards.length,
    reused_shards: shards.filter(({ reused }) => reused).length,
    bytes: shards.reduce((total, { bytes }) => total + bytes, 0),
  }
  return Effect.andThen(annotate(facts), Effect.annotateLogs(Effect.logDebug(`Finished ${stage}`), prefixed(facts)))
}
