/** The step of the source's `center` algorithm that bounds every table: nodes with oversized sets become landmarks. */
import { type Random, shuffle } from "../../../base/random.js"
import { type Graph, reachableFrom } from "../../../graph/graph.js"

/** A number that depends on how many nodes a component has. */
export type BySize = (componentSize: number) => number

/** The nodes whose sets pass their component's cap. `blocks` has the sizes of all nodes' sets, in order. */
export function oversized(graph: Graph, blocks: Iterable<{ readonly size: Uint32Array }>, cap: BySize): number[] {
  const nodes: number[] = []
  let node = 0
  let component = { end: 0, cap: 0 }
  for (const { size } of blocks) {
    for (let at = 0; at < size.length; at++, node++) {
      if (node === component.end) {
        const { start, end } = reachableFrom(graph, node)
        component = { end, cap: cap(end - start) }
      }
      if (size[at] > component.cap) nodes.push(node)
    }
  }
  return nodes
}

/** A random choice of `nodes`, with `most`, rounded up, from each component. */
export function sampleByComponent(graph: Graph, nodes: number[], random: Random, most: BySize): number[] {
  const taken = new Map<number, number>()
  return shuffle(nodes, random).filter((node) => {
    const { start, end } = reachableFrom(graph, node)
    const before = taken.get(start) ?? 0
    taken.set(start, before + 1)
    return before < most(end - start)
  })
}
