/** What a simulated run cost. */

export interface PhaseCost {
  readonly phase: string
  rounds: number
  messages: number
  bits: number
}

export interface Cost {
  /** Components run side by side, so rounds are those of the slowest. Messages and bits are those of all. */
  readonly rounds: number
  readonly messages: number
  readonly bits: number
  readonly maxMessageBits: number
  /** The most that an edge may carry each way in a round. */
  readonly bitsPerEdge: number
  /** In the order in which they began. A phase that ran again has one line. */
  readonly phases: ReadonlyArray<PhaseCost>
}

export function costOf(phases: ReadonlyArray<PhaseCost>, maxMessageBits: number, bitsPerEdge: number): Cost {
  const total = (key: "rounds" | "messages" | "bits"): number => phases.reduce((sum, phase) => sum + phase[key], 0)
  return {
    rounds: total("rounds"),
    messages: total("messages"),
    bits: total("bits"),
    maxMessageBits,
    bitsPerEdge,
    phases,
  }
}

/** Two runs, one after the other. */
export const inSequence = (first: Cost, next: Cost): Cost =>
  costOf([...first.phases, ...next.phases], Math.max(first.maxMessageBits, next.maxMessageBits), next.bitsPerEdge)

/** A run that had to be repeated becomes one line of the next one's cost. */
export function afterFailed(failed: Cost, next: Cost): Cost {
  const { rounds, messages, bits } = failed
  return inSequence({ ...failed, phases: [{ phase: "failed attempts", rounds, messages, bits }] }, next)
}
