import { number } from "../base/format.js"
import { type GraphChanges, graphChanges, matchNodes } from "../graph/changes.js"
import type { Graph } from "../graph/graph.js"
import type { Built } from "../pipeline/run-build.js"
import { boundOn, type SizeBound } from "../schemes/bounds.js"
import { findScheme } from "../schemes/registry.js"
import type { Manifest } from "../tables/manifest.js"
import type { Store } from "../tables/store.js"
import { type FullTable, fullTable } from "./full-table.js"

/** What was built, how large its tables are, and how long it took. */
export interface BuildSummary
  extends Pick<
    Manifest,
    "scheme" | "params" | "seed" | "nodes" | "edges" | "components" | "stretchBound" | "entries" | "bytes" | "notes"
  > {
  readonly out: string
  readonly directed: boolean
  readonly fullTable: FullTable
  /** What the scheme's paper allows on this graph. A largest table beyond it gets a warning. */
  readonly sizeBound: SizeBound
  readonly seconds: number
  /** The directory already held these tables, and they were left as they were. */
  readonly alreadyComplete: boolean
  readonly warnings: ReadonlyArray<string>
  /** Only of a rebuild: how it differs from the previous build. */
  readonly changes?: RebuildChanges
}

interface RebuildChanges extends GraphChanges {
  /** How many changed, among the nodes that both builds have. */
  readonly addresses: number
  readonly tables: number
  /** An estimate of the mean entries of a fresh build, if that would be much smaller; else null. */
  readonly freshEntries: number | null
}

/** A fresh build is worth its new addresses if it has at most this share of the entries. */
const MUCH_SMALLER = 0.75

function changesSince(old: Graph, { graph, manifest: { notes, entries } }: Built): RebuildChanges {
  const share = Number(notes.freshShare ?? 1)
  return {
    ...graphChanges(old, graph, matchNodes(old, graph)),
    addresses: Number(notes.changedAddresses),
    tables: Number(notes.changedTables),
    freshEntries: share <= MUCH_SMALLER ? Math.round(share * entries.mean) : null,
  }
}

/** Landmarks that the user lists count as those that a parameter asks for. */
function sizeBoundOf({ graph, manifest: { scheme, params, notes } }: Built, hasLandmarkList: boolean): SizeBound {
  const given = hasLandmarkList ? { ...params, landmarks: Number(notes.landmarks) } : params
  return boundOn(graph, (dimensions) => findScheme(scheme).sizeBound(given, dimensions))
}

export function boundWarnings({ manifest: { scheme, entries } }: Built, bound: SizeBound): string[] {
  if (bound.entries === null || entries.max <= bound.entries) return []
  return [
    `The largest table has ${number(entries.max)} entries, past the ${number(bound.entries)} that ${scheme} should need on this graph. ` +
      "The promise of stretch holds. Another --seed, in a fresh build, may give smaller tables.",
  ]
}

export function summarize(
  out: string,
  built: Built,
  previous?: Pick<Store, "graph">,
  hasLandmarkList = false,
): BuildSummary {
  const sizeBound = sizeBoundOf(built, hasLandmarkList)
  const { manifest, graph, seconds, alreadyComplete, warnings } = built
  const { scheme, params, seed, nodes, edges, components, stretchBound, entries, bytes } = manifest
  const { changedAddresses: _addresses, changedTables: _tables, freshShare: _share, ...notes } = manifest.notes
  const stored = { scheme, params, seed, nodes, edges, components, stretchBound, entries, bytes, notes }
  return {
    out,
    ...stored,
    directed: graph.directed ?? false,
    fullTable: fullTable(graph, manifest.addressing),
    sizeBound,
    seconds,
    alreadyComplete,
    warnings: [...warnings, ...boundWarnings(built, sizeBound)],
    ...(previous && { changes: changesSince(previous.graph, built) }),
  }
}
