/**
 * Port planes by sweeping, after PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2011).
 *
 * Sixteen lanes search together, and only up to and within the core of an elimination. One linear sweep then gives
 * every other node its distances from those of the neighbours that outlasted it, and a second reads off the ports.
 */
import type { Graph } from "../../graph/graph.js"
import { allCore, type Elimination } from "./elimination.js"
import { fitsKernel, Kernel } from "./kernel.js"
import { firstPlanes, type PlaneFinder, planesBySearch } from "./port-planes.js"

interface Functions {
  prepareSweep(nodes: number, arcs: number, upArcs: number, planes: number): void
  clearSources(): void
  addSource(node: number, lane: number): void
  sweep(coreSize: number, firstBit: number): void
}

type Arrays = "firstArc" | "head" | "weight" | "rankOf" | "firstUp" | "upHead" | "upWeight" | "planes"

/** Gives what `planesBySearch` gives. */
export function planesBySweep(graph: Graph, elimination: Elimination): PlaneFinder {
  const { nodeCount, head } = graph
  const { rankOf, coreSize, ...up } = elimination.ranking ?? allCore(graph)
  if (!fitsKernel(nodeCount, head.length + up.head.length)) return planesBySearch(graph)

  const kernel = new Kernel<Functions, Arrays>("sweep", elimination.diameterBound)
  const planeCount = firstPlanes(graph)[nodeCount]
  kernel.call.prepareSweep(nodeCount, head.length, up.head.length, planeCount)
  kernel.words("firstArc", nodeCount + 1).set(graph.firstArc)
  const headRanks = kernel.words("head", head.length)
  for (let arc = 0; arc < head.length; arc++) headRanks[arc] = rankOf[head[arc]]
  kernel.setDistances("weight", graph.weight)
  kernel.words("rankOf", nodeCount).set(rankOf)
  kernel.words("firstUp", nodeCount + 1).set(up.firstArc)
  kernel.words("upHead", up.head.length).set(up.head)
  kernel.setDistances("upWeight", up.weight)
  const planes = kernel.words("planes", planeCount)

  return (lanes) => {
    planes.fill(0)
    for (let first = 0; first < lanes.length; first += kernel.lanes) {
      kernel.call.clearSources()
      lanes.slice(first, first + kernel.lanes).forEach((targets, lane) => {
        for (let at = 0; at < targets.length; at++) kernel.call.addSource(targets[at], lane)
      })
      kernel.call.sweep(coreSize, first)
    }
    return planes.slice()
  }
}
