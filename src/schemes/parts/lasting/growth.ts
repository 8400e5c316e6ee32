/** When kept landmarks no longer suit a network: which of a fresh build's to add, and what a fresh build would save. */
import { sequence } from "../../../base/arrays.js"
import { randomStream } from "../../../base/random.js"
import { asUndirected } from "../../../graph/directions.js"
import { componentCount, componentNodes, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { LandmarkChooser } from "../landmarks/choose.js"
import type { Claimant, LastingLandmarks } from "./landmarks.js"

/** An addition changes every table. So tables must have grown to this share of a fresh build's, and shrink to that. */
const OUTGROWN = 1.2
const MUST_SAVE = 0.9
const SHORT_GAP = 8
/** Of a component's landmarks. A piece that has broken off has few, and needs no more. */
const MOST_FILLED = 0.1

const chooserFor = (graph: Graph): LandmarkChooser => new LandmarkChooser(graph, randomStream("growth"))

const within = ({ node, first }: Landmarks, component: number): number[] =>
  Array.from(node.subarray(first[component], first[component + 1]))

function remotestFirst(graph: Graph, { node }: Landmarks): (a: number, b: number) => number {
  let distance: Float64Array | undefined
  return (a, b) => {
    distance ??= new Search(asUndirected(graph)).run(node).distance
    return distance[b] - distance[a] || 0
  }
}

/** Nodes of `fresh` to add to `kept`: at least one for a component that has none. */
export function additions(graph: Graph, kept: Landmarks, fresh: Landmarks): number[] {
  const chooser = chooserFor(graph)
  const byDegree = (a: number, b: number): number => chooser.degree(b) - chooser.degree(a)
  const isKept = new Set(kept.node)
  const byRemoteness = remotestFirst(graph, kept)
  return Array.from({ length: componentCount(graph) }, (_, component) => {
    const [have, wanted] = [within(kept, component), within(fresh, component)]
    const spare = wanted.filter((node) => !isKept.has(node)).sort(byDegree)
    const needed = spare.splice(0, have.length === 0 ? 1 : 0)
    if (spare.length === 0) return needed
    const probes = chooser.probesIn(componentNodes(graph, component))
    const entries = (more: number[], enough: number): number =>
      chooser.meanEntries([...have, ...needed, ...more], probes, enough)
    const ideal = chooser.meanEntries(wanted, probes, Infinity)
    // With all of the fresh ones there would be at most `ideal + have.length`, so there is no need to count further.
    let least = MUST_SAVE * entries([], (ideal + have.length + 1) / MUST_SAVE + 1)
    if (least <= MUST_SAVE * OUTGROWN * ideal) return needed
    let best: number[] = []
    for (const order of [spare, spare.toSorted(byRemoteness)]) {
      for (let count = spare.length; count > 0; count = Math.floor(count / 1.5)) {
        const tried = entries(order.slice(0, count), least)
        if (tried < least) [best, least] = [order.slice(0, count), tried]
      }
    }
    return [...needed, ...best]
  }).flat()
}

/**
 * Nodes of `fresh` for the short gaps in the numbers of `kept`. A table spends more bits on skipping those than on
 * ports for them. A gap changes every table when it opens, so closing it then changes no more.
 */
export function gapFillers(graph: Graph, kept: LastingLandmarks, fresh: Landmarks): Claimant[] {
  const isKept = new Set(kept.node)
  const byRemoteness = remotestFirst(graph, kept)
  return Array.from({ length: componentCount(graph) }, (_, component) => {
    const keys = kept.key.subarray(kept.first[component], kept.first[component + 1])
    const open = Array.from(keys).flatMap((key, at) => {
      const start = at === 0 ? 0 : keys[at - 1] + 1
      return key - start <= SHORT_GAP ? Array.from(sequence(start, key)) : []
    })
    if (open.length === 0 || open.length > MOST_FILLED * keys.length) return []
    const spare = within(fresh, component).filter((node) => !isKept.has(node))
    return spare
      .sort(byRemoteness)
      .slice(0, open.length)
      .map((node, at) => ({ node, key: open[at] }))
  }).flat()
}

/** The entries that `fresh` would give, as a share of those that `kept` gives. Both are estimated on one sample. */
export function freshShare(graph: Graph, kept: Landmarks, fresh: Landmarks): number {
  const chooser = chooserFor(graph)
  const totals = [0, 0]
  for (let component = 0; component < componentCount(graph); component++) {
    const nodes = componentNodes(graph, component)
    const probes = chooser.probesIn(nodes)
    ;[fresh, kept].forEach((landmarks, at) => {
      totals[at] += (nodes.end - nodes.start) * chooser.meanEntries(within(landmarks, component), probes, Infinity)
    })
  }
  return totals[0] / totals[1]
}
