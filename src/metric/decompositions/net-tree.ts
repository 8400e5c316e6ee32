/**
 * The tree of zooming sequences, in which each node hangs from its parent in the nets.
 * Labels number the tree depth first, so a node's descendants are one range, and so is each component, as in the graph.
 */
import { groupBy, NONE, sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import type { Nets } from "./nets.js"

export type NetTree = {
  /** By node. */
  readonly label: Uint32Array
  /** The rest is by label. The subtree of label l is the labels from l up to `end[l]`. */
  readonly node: Uint32Array
  readonly end: Uint32Array
  /** The parent's label; NONE at a root. */
  readonly parent: Uint32Array
  /** The nodes within this distance know their port toward it. */
  readonly reach: Float64Array
}

/**
 * The reaches are those for stretch 1 + ε; docs/schemes/net-tree.md has the proof. Children are labelled in the
 * `order` of all nodes, which keeps each component in its range.
 */
export function netTree(nets: Nets, epsilon: number, order: Uint32Array): NetTree {
  const count = nets.level.length
  const topDown = groupBy(sequence(0, count), nets.top + 1, (node) => nets.top - nets.level[node]).item
  const { size, height } = measureSubtrees(nets, topDown)
  const column = (): Uint32Array => new Uint32Array(count)
  const tree = { label: column(), node: column(), end: column(), parent: column(), reach: new Float64Array(count) }
  // How many labels the earlier children of a node's parent take; the last place is for the roots.
  const [offset, taken] = [column(), new Uint32Array(count + 1)]
  for (const node of order) {
    const above = Math.min(count, nets.parent[node])
    offset[node] = taken[above]
    taken[above] += size[node]
  }
  for (const node of topDown) {
    const above = nets.parent[node]
    const label = offset[node] + (above === NONE ? 0 : tree.label[above] + 1)
    tree.label[node] = label
    tree.node[label] = node
    tree.end[label] = label + size[node]
    tree.parent[label] = above === NONE ? NONE : tree.label[above]
    const step = nets.parentDistance[node]
    tree.reach[label] = above === NONE ? Infinity : Math.max(step, (2 * step + (2 + epsilon) * height[node]) / epsilon)
  }
  return tree
}

/** Each node's number of descendants, itself included, and the longest zooming sequence from one of them up to it. */
function measureSubtrees(nets: Nets, topDown: Uint32Array): { size: Uint32Array; height: Float64Array } {
  const size = new Uint32Array(topDown.length).fill(1)
  const height = new Float64Array(topDown.length)
  for (const node of topDown.toReversed()) {
    const above = nets.parent[node]
    if (above === NONE) continue
    size[above] += size[node]
    height[above] = Math.max(height[above], height[node] + nets.parentDistance[node])
  }
  return { size, height }
}

const PROBES = 3

/** About how many labels reach a node: the number of times that the searches of a TurnFinder will visit it. */
export function meanInReach(graph: Graph, { label, reach }: NetTree): number {
  const search = new Search(graph)
  let total = 0
  for (let probe = 0.5; probe < PROBES; probe++) {
    search.run(Math.floor((probe * graph.nodeCount) / PROBES))
    for (const node of search.nodes()) if (search.distance[node] <= reach[label[node]]) total++
  }
  return total / PROBES
}
