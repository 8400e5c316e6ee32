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

/** A run that had to be repeated becomes one line of the next one's cost. */
export function afterFailed({ rounds, messages, bits, maxMessageBits }: Cost, next: Cost): Cost {
  const phases = [{ phase: "failed attempts", rounds, messages, bits }, ...next.phases]
  return costOf(phases, Math.max(maxMessageBits, next.maxMessageBits), next.bitsPerEdge)
}
