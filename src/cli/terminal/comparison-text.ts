/** A comparison for the terminal. */

import {
  duration,
  graphSize,
  number,
  PEAK_LOAD_NOTE,
  peakLoad,
  ROUND_TRIP_NOTE,
  schemeLabel,
  shellWord,
} from "../../base/format.js"
import type { Comparison, Result } from "../../compare/comparison.js"
import { hasLimits, meets, sizeRatio } from "../../compare/limits.js"
import { columns } from "./output.js"

const HEADINGS = [
  ["", "", "", "", "stretch", "", "peak", "entries", "", "bytes", "", "header", "build"],
  ["", "scheme", "address", "promise", "mean", "worst", "load", "mean", "largest", "mean", "largest", "bytes", "time"],
]
const TEXT_COLUMNS = 3

const row = (result: Result): string[] => [
  result.ok ? (result.unbeaten ? "*" : "") : "!",
  schemeLabel(result.scheme, result.params),
  result.addressing,
  `${result.allSources ? "" : "†"}${number(result.stretchBound, 4)}`,
  result.stretch.mean.toFixed(3),
  result.stretch.max.toFixed(2),
  peakLoad(result),
  ...[result.entries, result.bytes].flatMap(({ mean, max }) => [number(mean, 0), number(max)]),
  number(result.maxHeaderBytes),
  result.seconds === null ? "" : `${result.resumed ? ">" : ""}${duration(result.seconds)}`,
]

function table(results: ReadonlyArray<Result>, directed = false): string[] {
  const rows = [...HEADINGS, ...results.map(row)]
  const width = (column: number): number => Math.max(...rows.map((cells) => cells[column].length))
  const note = (applies: (result: Result) => boolean, text: string): string[] => (results.some(applies) ? [text] : [])
  return [
    ...columns(rows.map((cells) => cells.map((cell, at) => (at < TEXT_COLUMNS ? cell : cell.padStart(width(at)))))),
    "",
    ...note(
      (each) => each.unbeaten,
      "* Nothing beats it in promise, mean stretch, mean bytes and kind of address at once.",
    ),
    PEAK_LOAD_NOTE,
    ...note(() => directed, ROUND_TRIP_NOTE),
    ...note((each) => !each.allSources, "† The promise is only for packets from some nodes."),
    ...note((each) => each.resumed, "> The build was resumed; this is the time of its last run."),
    ...note((each) => !each.ok, "! A packet broke the promise. `hopwise verify` on its directory tells which."),
    "",
  ]
}

function advice({ limits, results, recommendation }: Comparison): string[] {
  if (recommendation) {
    return [`Recommended: ${schemeLabel(recommendation.scheme, recommendation.params)}`, `  ${recommendation.command}`]
  }
  if (!hasLimits(limits))
    return ["For a recommendation, add a limit, such as --max-stretch, --max-table-bytes or --name-independent."]
  const [nearest] = results
    .filter((result) => meets(result, { ...limits, maxTableBytes: null, maxEntries: null }))
    .sort((a, b) => sizeRatio(a, limits) - sizeRatio(b, limits))
  if (!nearest) return ["No scheme meets the limits."]
  const label = schemeLabel(nearest.scheme, nearest.params)
  return [
    `No scheme meets the limits. The nearest is ${label}, whose largest table has ${number(nearest.entries.max)} entries in ${number(nearest.bytes.max)} bytes.`,
  ]
}

export function describeComparison(comparison: Comparison & { readonly out: string }): string[] {
  const { graph, directed, results, skipped, out } = comparison
  const reasons = skipped.map(({ scheme, params, reason }) => [schemeLabel(scheme, params), reason])
  return [
    `${graph.name}: ${graphSize({ ...graph, directed })}, doubling dimension about ${graph.dimension}`,
    "",
    ...(results.length > 0 ? table(results, directed) : []),
    ...(reasons.length > 0 ? ["Not built:", ...columns(reasons, "  "), ""] : []),
    ...advice(comparison),
    ...(results.length > 0 ? [`For charts: hopwise report ${shellWord(out)} --out report.html`] : []),
  ]
}
