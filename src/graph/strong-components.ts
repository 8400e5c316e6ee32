import { NONE } from "../base/arrays.js"
import type { Adjacency } from "./graph.js"

/**
 * Names each node's strongly connected component by one of its members. Arcs of infinite weight don't count.
 * Tarjan's algorithm, in linear time, with a stack of its own: a path may be as long as the graph.
 */
export function strongComponents({ firstArc, head, weight }: Adjacency): Uint32Array {
  const nodeCount = firstArc.length - 1
  const component = new Uint32Array(nodeCount).fill(NONE)
  /** When a node was entered, from 1; and the earliest such time that it reaches among the nodes that wait. */
  const [entered, earliest] = [new Uint32Array(nodeCount), new Uint32Array(nodeCount)]
  const [path, waiting] = [new Uint32Array(nodeCount), new Uint32Array(nodeCount)]
  const nextArc = firstArc.slice()
  let [time, depth, waits] = [0, 0, 0]
  const enter = (node: number): void => {
    entered[node] = earliest[node] = ++time
    path[depth++] = waiting[waits++] = node
  }
  for (let root = 0; root < nodeCount; root++) {
    if (entered[root] === 0) enter(root)
    while (depth > 0) {
      const node = path[depth - 1]
      if (nextArc[node] < firstArc[node + 1]) {
        const arc = nextArc[node]++
        if (weight[arc] === Infinity || component[head[arc]] !== NONE) continue
        if (entered[head[arc]] === 0) enter(head[arc])
        else earliest[node] = Math.min(earliest[node], entered[head[arc]])
        continue
      }
      depth--
      if (earliest[node] < entered[node])
        earliest[path[depth - 1]] = Math.min(earliest[path[depth - 1]], earliest[node])
      else while (component[node] === NONE) component[waiting[--waits]] = node
    }
  }
  return component
}
