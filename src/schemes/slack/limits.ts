/** When a table counts as large, and the error for a δ that allows too few exceptions. */
import { UsageError } from "../../base/errors.js"
import { type Graph, reachableFrom } from "../../graph/graph.js"
import type { SlackParams } from "./params.js"

/** So many names are a small table in any graph. */
export const ALWAYS_SMALL = 1024

export function componentSize(graph: Graph, node: number): number {
  const { start, end } = reachableFrom(graph, node)
  return end - start
}

/** A node that holds more names than this needs slack. */
export const smallLimit = (graph: Graph, node: number): number => Math.max(ALWAYS_SMALL, componentSize(graph, node) / 2)

/** ⌊δn⌋, also where the product is a whole number that floating point falls just short of. */
export const allowance = (delta: number, nodes: number): number => Math.floor(delta * nodes * (1 + 1e-12))

/** The least number of two significant digits that is at least `value`. */
export function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1)
  return Number((Math.ceil(value / unit - 1e-9) * unit).toPrecision(2))
}

/** `cures` are settings that would work, such as "delta=0.1". */
export const unmetDelta = ({ epsilon, delta }: SlackParams, problem: string, cures: string[]): UsageError =>
  new UsageError({
    message: `delta=${delta} can't be met at epsilon=${epsilon} on this graph: ${problem}.`,
    remedy: `It should work with ${cures.map((cure) => `--param ${cure}`).join(", or with ")}.`,
  })
