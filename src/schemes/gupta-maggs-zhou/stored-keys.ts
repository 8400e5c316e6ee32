/**
 * The keys that tables and addresses use. A node holds the children of a cluster together, and with them those of its
 * neighbours of the same level. So the keys go by the parent's level and then by place, and a table is few runs.
 */
import { NONE, sequence } from "../../base/arrays.js"
import { components, type Graph } from "../../graph/graph.js"
import { invert } from "../../graph/name-sort.js"
import type { Hierarchy } from "../../metric/decompositions/hierarchy.js"
import { ClusterKeys } from "./design.js"

/** For each of `ClusterKeys`, its stored key. Single nodes stay within their component's range. */
export function storedKeys(graph: Graph, hierarchies: ReadonlyArray<Hierarchy>): Uint32Array {
  const keys = new ClusterKeys(hierarchies)
  const order = sequence(0, keys.count)
  const arrange = (tree: number, start: number, end: number): void => {
    const { parent, level, first } = hierarchies[tree]
    const above = (cluster: number): number => (parent[cluster] === NONE ? cluster : parent[cluster])
    const clusters = sequence(start, end).sort(
      (a, b) => level[above(a)] - level[above(b)] || first[a] - first[b] || a - b,
    )
    order.set(
      clusters.map((cluster) => keys.keyOf(tree, cluster)),
      keys.keyOf(tree, start),
    )
  }
  for (const { start, end } of components(graph)) arrange(0, start, end)
  hierarchies.forEach(({ parent }, tree) => {
    arrange(tree, graph.nodeCount, parent.length)
  })
  return invert(order)
}
