/**
 * The labels 1…n of §5.4. Each node w has a chain w_0 = w, w_i = Y(i) of w_(i−1). A node of S_i owns the *range* of
 * level i: its own label, followed by those of all other nodes whose chain passes through it at step i.
 */
import { NONE, sequence } from "../../../base/arrays.js"
import type { Graph } from "../../../graph/graph.js"
import { Tree } from "../../../metric/trees/tree.js"
import type { Cells, Hierarchy } from "../hierarchy.js"

export type Labels = {
  readonly label: Uint32Array
  /** At i, from 0: the size of each node's range of level i, or 0 if it has none. */
  readonly owned: ReadonlyArray<Uint32Array>
  /** At i − 1: the labels that are owned at level i − 1 within each node's subtree of its level-i cell. */
  readonly subtrees: ReadonlyArray<{ readonly first: Uint32Array; readonly size: Uint32Array }>
}

/** Calls `visit` for a node's children in its cell's tree, in order of port. */
export function eachChild(
  { firstArc, head, reversePort }: Graph,
  { port }: Cells,
  node: number,
  visit: (child: number, port: number) => void,
): void {
  for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
    if (port[head[arc]] === reversePort[arc]) visit(head[arc], arc - firstArc[node])
  }
}

/** Counts go up through the levels, then labels come down. O(levels × edges). */
export function tightLabels(graph: Graph, { cells, skeleton }: Hierarchy, levels: number): Labels {
  const { nodeCount } = graph
  const forest = new Tree(graph)
  const owned = [new Uint32Array(nodeCount).fill(1)]
  const trees = cells.slice(0, levels).map(({ port }, below) => {
    const { node, parent } = forest.ofPorts(sequence(0, nodeCount), port)
    const size = owned[below].slice()
    for (let at = nodeCount - 1; at >= 0; at--) if (parent[at] !== NONE) size[node[parent[at]]] += size[node[at]]
    owned.push(size.map((count, each) => (port[each] === NONE ? count : 0)))
    return { parentsFirst: node.slice(), size, first: new Uint32Array(nodeCount) }
  })

  const label = new Uint32Array(nodeCount)
  let free = 1
  for (const node of skeleton.node) {
    label[node] = free
    free += owned[levels][node]
  }
  for (let below = levels - 1; below >= 0; below--) {
    const { parentsFirst, first, size } = trees[below]
    for (const node of parentsFirst) {
      if (cells[below].port[node] === NONE) first[node] = label[node]
      else if (owned[below][node] > 0) label[node] = first[node]
      free = first[node] + owned[below][node]
      eachChild(graph, cells[below], node, (child) => {
        first[child] = free
        free += size[child]
      })
    }
  }
  return { label, owned, subtrees: trees.map(({ first, size }) => ({ first, size })) }
}
