/** When kept landmarks no longer suit a network: which of a fresh build's to add, and what a fresh build would save. */
import { randomStream } from "../../../base/random.js"
import { asUndirected } from "../../../graph/directions.js"
import { componentCount, componentNodes, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { LandmarkChooser } from "../landmarks/choose.js"

/** An addition changes every table. So tables must have grown to this share of a fresh build's, and shrink to that. */
const OUTGROWN = 1.2
const MUST_SAVE = 0.9

const chooserFor = (graph: Graph): LandmarkChooser => new LandmarkChooser(graph, randomStream("growth"))

const within = ({ node, first }: Landmarks, component: number): number[] =>
  Array.from(node.subarray(first[component], first[component + 1]))

/** Nodes of `fresh` to add to `kept`: at least one for a component that has none. */
export function additions(graph: Graph, kept: Landmarks, fresh: Landmarks): number[] {
  const chooser = chooserFor(graph)
  const byDegree = (a: number, b: number): number => chooser.degree(b) - chooser.degree(a)
  const isKept = new Set(kept.node)
  let distance: Float64Array | undefined
  const byRemoteness = (a: number, b: number): number => {
    distance ??= new Search(asUndirected(graph)).run(kept.node).distance
    return distance[b] - distance[a] || 0
  }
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
