/** What the commands that simulate have in common. */
import { UsageError } from "../../base/errors.js"
import type { Graph } from "../../graph/graph.js"
import { startStage, type Watchable } from "../../pipeline/progress.js"
import type { RunOptions } from "./simulator.js"

/** Refuses a graph before its nodes together can run the process out of memory. */
export function requireSimulable(graph: Graph, mostNodes: number, remedy: string): void {
  const largest = graph.componentStart[1]
  if (largest <= mostNodes) return
  throw new UsageError({
    message: `The graph has a component of ${largest} nodes; this simulation takes up to ${mostNodes}.`,
    remedy,
  })
}

export interface Watched extends Omit<RunOptions, "onPhase">, Watchable {}

/** Reports each phase of a run as a stage, which lasts until a new phase begins. */
export async function withProgress<T>(
  { onProgress = () => {}, ...options }: Watched,
  run: (options: RunOptions) => Promise<T>,
): Promise<T> {
  let finish = (): void => {}
  const onPhase = (stage: string): void => {
    finish()
    finish = startStage(onProgress, stage)
  }
  const result = await run({ ...options, onPhase })
  finish()
  return result
}
