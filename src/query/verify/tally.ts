/** The running totals of a verification, which shards keep apart and the coordinator adds up. */

export interface Failure {
  readonly from: string
  readonly to: string
  readonly problem: string
}

export interface Tally {
  pairs: number
  delivered: number
  /** Pairs in different components that were tried. They don't count as `pairs`. */
  disconnected: number
  failed: number
  /** The first few. */
  failures: Failure[]
  maxStretch: number
  maxHeaderBytes: number
  maxAddressBytes: number
  uniform: { count: number; sum: number }
  near: { count: number; sum: number }
  /** In a directed graph: the stretch of there and back, summed over uniform pairs, and the worst of any pair. */
  roundTrip: { sum: number; max: number }
  /** Uniform pairs by stretch, rounded up to a hundredth: `[hundredths, count]`. */
  histogram: Map<number, number>
}

export const FAILURES_KEPT = 10

export const emptyTally = (): Tally => ({
  pairs: 0,
  delivered: 0,
  disconnected: 0,
  failed: 0,
  failures: [],
  maxStretch: 1,
  maxHeaderBytes: 0,
  maxAddressBytes: 0,
  uniform: { count: 0, sum: 0 },
  near: { count: 0, sum: 0 },
  roundTrip: { sum: 0, max: 1 },
  histogram: new Map(),
})

export function addTally(total: Tally, part: Tally): Tally {
  for (const key of ["pairs", "delivered", "disconnected", "failed"] as const) total[key] += part[key]
  for (const key of ["maxStretch", "maxHeaderBytes", "maxAddressBytes"] as const)
    total[key] = Math.max(total[key], part[key])
  for (const key of ["uniform", "near"] as const) {
    total[key].count += part[key].count
    total[key].sum += part[key].sum
  }
  total.roundTrip.sum += part.roundTrip.sum
  total.roundTrip.max = Math.max(total.roundTrip.max, part.roundTrip.max)
  for (const [bin, count] of part.histogram) total.histogram.set(bin, (total.histogram.get(bin) ?? 0) + count)
  total.failures = [...total.failures, ...part.failures].slice(0, FAILURES_KEPT)
  return total
}
