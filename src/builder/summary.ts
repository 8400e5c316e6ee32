import { bitsFor } from "../base/bits.js"
import { components, degree, type Graph } from "../graph/graph.js"
import type { Built } from "../pipeline/run-build.js"
import type { Manifest } from "../tables/manifest.js"

export interface BuildSummary
  extends Pick<
    Manifest,
    "scheme" | "params" | "seed" | "nodes" | "edges" | "components" | "stretchBound" | "entries" | "bytes" | "notes"
  > {
  readonly out: string
  readonly directed: boolean
  /** The mean size of a full table: an entry for every other reachable node, packed as tightly as ours. */
  readonly fullTable: { readonly entries: number; readonly bytes: number }
  readonly seconds: number
  /** The directory already held these tables, and they were left as they were. */
  readonly alreadyComplete: boolean
  readonly warnings: ReadonlyArray<string>
}

export function summarize(out: string, { manifest, graph, seconds, alreadyComplete, warnings }: Built): BuildSummary {
  const { scheme, params, seed, nodes, edges, components, stretchBound, entries, bytes, notes } = manifest
  const stored = { scheme, params, seed, nodes, edges, components, stretchBound, entries, bytes, notes }
  return {
    out,
    ...stored,
    directed: graph.directed ?? false,
    fullTable: fullTable(graph),
    seconds,
    alreadyComplete,
    warnings,
  }
}

export function fullTable(graph: Graph): BuildSummary["fullTable"] {
  let entries = 0
  let bytes = 0
  for (const { start, end } of components(graph)) {
    entries += (end - start) * (end - start - 1)
    for (let node = start; node < end; node++) bytes += bitsFor(degree(graph, node)) * Math.ceil((end - start) / 8)
  }
  return { entries: Math.round(entries / graph.nodeCount), bytes: Math.round(bytes / graph.nodeCount) }
}
