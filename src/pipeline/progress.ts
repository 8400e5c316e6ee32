/** What a build tells while it runs. Stages that don't depend on each other overlap, and so do their events. */
export type ProgressEvent =
  | { readonly _tag: "StageStarted"; readonly stage: string }
  | {
      readonly _tag: "StageAdvanced"
      readonly stage: string
      /** Shards, or bytes while the graph loads. */
      readonly done: number
      /** Null when reading from a pipe. */
      readonly total: number | null
      /** How much of `done` an earlier run had finished. */
      readonly reused: number
    }
  | ({ readonly _tag: "StageFinished" } & StageTime)
  | { readonly _tag: "Warning"; readonly message: string }

export interface StageTime {
  readonly stage: string
  readonly seconds: number
  readonly shards: number
  readonly reused: number
  /** In seconds, for the stages of a build's plan: the most that a kill could have lost of one shard. */
  readonly longestShard?: number
}

export type ProgressListener = (event: ProgressEvent) => void

export interface Watchable {
  /** Sees each stage start, advance and finish, and each warning. */
  readonly onProgress?: ProgressListener | undefined
}

/** Seconds since the call, to the millisecond. */
export function stopwatch(): () => number {
  const start = performance.now()
  return () => Math.round(performance.now() - start) / 1000
}

/** Reports a stage's start. The function that it returns reports the end. */
export function startStage(
  report: ProgressListener,
  stage: string,
): (shards?: number, reused?: number, more?: Pick<StageTime, "longestShard">) => void {
  const elapsed = stopwatch()
  report({ _tag: "StageStarted", stage })
  return (shards = 1, reused = 0, more) =>
    report({ _tag: "StageFinished", stage, seconds: elapsed(), shards, reused, ...more })
}

interface ShardProgress {
  advance(shard: { readonly warnings: ReadonlyArray<string>; readonly reused: boolean; readonly seconds: number }): void
  finish(): void
}

/** Reports the start of a stage, and then its shards. A warning that several give is passed on once. */
export function followShards(report: ProgressListener, stage: string, total: number): ShardProgress {
  const finish = startStage(report, stage)
  const warned = new Set<string>()
  let done = 0
  let reused = 0
  let longestShard = 0
  return {
    advance(shard) {
      for (const message of shard.warnings) {
        if (!warned.has(message)) report({ _tag: "Warning", message })
        warned.add(message)
      }
      if (shard.reused) reused++
      longestShard = Math.max(longestShard, shard.seconds)
      report({ _tag: "StageAdvanced", stage, done: ++done, total, reused })
    },
    finish: () => finish(total, reused, { longestShard }),
  }
}
