import type { Adjacency } from "./adjacency.js"

export interface Locality {
  /** The given node that becomes node u is `order[u]`. */
  readonly order: Uint32Array
  readonly componentStart: Uint32Array
}

/**
 * Numbers nodes so that close ones get close numbers: each component depth first, the largest component first.
 * The given graph is numbered by name and its neighbours ascend, so the result depends on the graph alone.
 */
export function localityOrder({ firstArc, head }: Adjacency): Locality {
  const nodeCount = firstArc.length - 1
  const visits = new Uint32Array(nodeCount)
  const seen = new Uint8Array(nodeCount)
  const nodeStack = new Uint32Array(nodeCount)
  const arcStack = new Uint32Array(nodeCount)
  const starts: number[] = []
  let visited = 0
  for (let root = 0; root < nodeCount; root++) {
    if (seen[root]) continue
    starts.push(visited)
    seen[root] = 1
    visits[visited++] = nodeStack[0] = root
    arcStack[0] = firstArc[root]
    for (let top = 0; top >= 0; ) {
      const end = firstArc[nodeStack[top] + 1]
      let arc = arcStack[top]
      while (arc < end && seen[head[arc]]) arc++
      if (arc === end) top--
      else {
        const node = head[arc]
        arcStack[top++] = arc + 1
        seen[node] = 1
        visits[visited++] = nodeStack[top] = node
        arcStack[top] = firstArc[node]
      }
    }
  }
  return largestFirst(visits, [...starts, nodeCount])
}

function largestFirst(visits: Uint32Array, starts: readonly number[]): Locality {
  const size = (component: number): number => starts[component + 1] - starts[component]
  const bySize = Array.from({ length: starts.length - 1 }, (_, component) => component)
  bySize.sort((first, second) => size(second) - size(first))
  const order = new Uint32Array(visits.length)
  const componentStart = new Uint32Array(starts.length)
  bySize.forEach((component, place) => {
    order.set(visits.subarray(starts[component], starts[component + 1]), componentStart[place])
    componentStart[place + 1] = componentStart[place] + size(component)
  })
  return { order, componentStart }
}
