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
}

export type ProgressListener = (event: ProgressEvent) => void

/** Seconds since the call, to the millisecond. */
export function stopwatch(): () => number {
  const start = performance.now()
  return () => Math.round(performance.now() - start) / 1000
}

/** Reports a stage's start. The function that it returns reports the end. */
export function startStage(report: ProgressListener, stage: string): (shards?: number, reused?: number) => void {
  const elapsed = stopwatch()
  report({ _tag: "StageStarted", stage })
  return (shards = 1, reused = 0) => report({ _tag: "StageFinished", stage, seconds: elapsed(), shards, reused })
}
