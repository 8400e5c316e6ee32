/** The sparse subgraph that the routes of peleg-upfal use (Peleg and Upfal, §5). No distance in it is longer than they. */
import { accumulate, NONE } from "../base/arrays.js"
import { pacer } from "../base/pause.js"
import type { Graph } from "../graph/graph.js"
import { DirectRoutes } from "../schemes/peleg-upfal/direct-routes.js"
import { dropUnusedLevels, enoughLevels, mostLevels, reachOf, regionOf } from "../schemes/peleg-upfal/regions.js"

/** The edges that lie in a cluster's tree or on a direct route. One level is in memory at a time. */
export async function spanner(graph: Graph, k: number, signal?: AbortSignal): Promise<Graph> {
  const { firstArc, head, reversePort } = graph
  const kept = new Uint8Array(head.length)
  const keep = (node: number, port: number): void => {
    const arc = firstArc[node] + port
    kept[arc] = kept[firstArc[head[arc]] + reversePort[arc]] = 1
  }
  const levels = enoughLevels(graph)
  const breathe = pacer(signal)
  for (let level = 0; level < mostLevels(levels); level++) {
    const region = regionOf(graph, levels, level, k)
    dropUnusedLevels(graph, levels, level, region)
    region.portUp.forEach((port, at) => {
      if (port !== NONE) keep(region.member[at], port)
    })
    const direct = new DirectRoutes(graph, region, reachOf(level))
    for (let leader = 0; leader < graph.nodeCount; leader++) {
      if (region.home[leader] !== leader) continue
      direct.lay(leader, (node, _, port) => keep(node, port))
      await breathe()
    }
  }
  return subgraph(graph, kept)
}

/** The same nodes with the marked arcs, which must keep each component connected. */
function subgraph(graph: Graph, kept: Uint8Array): Graph {
  const keptBefore = new Uint32Array(kept.length + 1)
  keptBefore.set(kept, 1)
  accumulate(keptBefore)
  const isKept = (_: number, arc: number): boolean => kept[arc] === 1
  const newPort = (port: number, arc: number): number => {
    const first = graph.firstArc[graph.head[arc]]
    return keptBefore[first + port] - keptBefore[first]
  }
  return {
    ...graph,
    edgeCount: keptBefore[kept.length] / 2,
    firstArc: graph.firstArc.map((arc) => keptBefore[arc]),
    head: graph.head.filter(isKept),
    weight: graph.weight.filter(isKept),
    reversePort: graph.reversePort.map(newPort).filter(isKept),
  }
}
