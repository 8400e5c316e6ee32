/** What the user is told of the changes that made a file's records a graph. */
import { counted, number } from "../base/format.js"
import type { RowPairs, Tallies } from "./adjacency.js"
import { shiftDecimal } from "./decimals.js"
import { crossingArcs } from "./directions.js"
import { componentCount, type Graph } from "./graph.js"
import type { Scale } from "./weights.js"

/** A list of two-way edges repeats a few backwards by accident. Past this share of its pairs, its rows may be arcs. */
const TELLING_SHARE = 0.01

export function mergeWarnings({ merged, rows, closed }: Tallies, directed: boolean): string[] {
  const { loops, parallelEdges, unequalArcs, oneWayArcs } = merged
  const widened = [
    unequalArcs && `kept the lighter of ${counted(unequalArcs, "pair")} of opposite arcs that differ in weight`,
    oneWayArcs && `made ${counted(oneWayArcs, "one-way arc")} two-way`,
  ].filter((part) => part && !directed)
  const parts = [
    loops && `dropped ${counted(loops, "self loop")}`,
    closed && `left out ${counted(closed, "closed link")}`,
    parallelEdges &&
      `merged ${counted(parallelEdges, directed ? "parallel arc" : "parallel edge")} (the lightest stays)`,
    ...widened,
  ].filter(Boolean)
  if (parts.length === 0) return []
  const against = " Routes may go against the arcs; pass --directed to obey them."
  const advice = widened.length > 0 ? against : directed ? "" : rowAdvice(rows)
  return [`${parts.join("; ").replace(/^./, (first) => first.toUpperCase())}.${advice}`]
}

function rowAdvice({ once, bothWays, unequal }: RowPairs): string {
  if (unequal === 0 && (once === 0 || bothWays <= TELLING_SHARE * (once + bothWays))) return ""
  return (
    ` The input lists ${counted(bothWays, "pair")} of nodes in both directions (${number(unequal)} with unequal weights) ` +
    `and ${number(once)} in one. If its rows are arcs, routes may go against them; pass --directed to obey them.`
  )
}

export function componentWarnings(graph: Graph): string[] {
  if (!graph.directed || componentCount(graph) === 1) return []
  const outside = graph.nodeCount - graph.componentStart[1]
  return [
    `The graph has ${number(componentCount(graph))} strongly connected components, with ${counted(outside, "node")} ` +
      `outside the largest and ${counted(crossingArcs(graph), "arc")} between components. ` +
      "Packets are routed only between nodes that can each reach the other.",
  ]
}

export function scaleWarnings({ decimals, grain, zeroWeights, roundedWeights, largestRounding }: Scale): string[] {
  const unit = shiftDecimal(grain, -decimals)
  const warnings = []
  if (zeroWeights > 0 && grain === 1) {
    warnings.push(`Raised ${counted(zeroWeights, "zero weight")} to ${unit}, since the others leave no digit to spare.`)
  }
  if (roundedWeights > 0) {
    warnings.push(
      `Rounded ${counted(roundedWeights, "weight")} to a multiple of ${unit}, so that path lengths add up exactly; ` +
        `none changed by more than ${Number((100 * largestRounding).toPrecision(2))}%.`,
    )
  }
  return warnings
}

/** The largest whole numbers that programs hold, signed or not. */
const LARGEST_WHOLE = [15, 16, 24, 31, 32, 53].map((bits) => 2 ** bits - 1)

/** Points out a largest weight that is far above all others, and the kind of number that people write for infinity. */
export function standInWarnings({ max, second, heaviest }: Scale, inMatrix: boolean): string[] {
  const isLimit = /^9{3,}(\.9+)?0*$/.test(String(max)) || LARGEST_WHOLE.includes(max)
  const isRound = /^1e/.test(max.toExponential()) && max >= (inMatrix ? 1e3 : 1e6)
  const gap = isLimit ? 2 : inMatrix ? 10 : 100
  if (second === 0 || !(isLimit || isRound) || max < gap * second) return []
  return [
    `Read ${max} as a length, as on ${heaviest}, though no other is above ${second}. If it stands for "no link", write inf in its place.`,
  ]
}
