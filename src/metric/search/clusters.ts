/**
 * Clusters in an undirected graph: the cluster of u is every other node v with d(u, v) < limit[v]. Its *bunch* is those with
 * d(u, v) < limit[u]. A finder gives either, or both together.
 */

import { append } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { type Graph, largestDegree } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"
import { Kernel, kernelLimits, type Shape } from "./kernel.js"

/** The members in ascending order, and the centre's lowest port on a shortest path to each. Valid during the call. */
export type ClusterVisitor = (center: number, members: Uint32Array, ports: Uint32Array, count: number) => void

/** Visits the cluster of each of `centers`, in order. Centres with close numbers go fastest. */
export type ClusterFinder = (centers: Uint32Array, visit: ClusterVisitor) => void

type Members = "cluster" | "bunch" | "both"

/** During a visit, `distanceTo` gives the centre's distance to a member, and Infinity for another node. */
type MeasuringFinder = ClusterFinder & { distanceTo(node: number): number }

/**
 * One bounded search a centre. `limit` must change by no more than an edge's weight along any edge, as the distance
 * to a set does: then a cluster holds the shortest paths to its members.
 */
export function clustersBySearch(graph: Graph, limit: Float64Array, which: Members = "cluster"): MeasuringFinder {
  const search = new Search(graph)
  const members = new Uint32Array(graph.nodeCount)
  const ports = new Uint32Array(graph.nodeCount)
  const find: ClusterFinder = (centers, visit) => {
    for (const center of centers) {
      const count =
        search.run(
          center,
          which === "bunch" ? { radius: limit[center] - 1 } : { limit, floor: which === "both" ? limit[center] : 0 },
        ).count - 1
      for (let at = 0; at < count; at++) members[at] = search.settled[at + 1]
      if (count > 1) members.subarray(0, count).sort()
      for (let at = 0; at < count; at++) ports[at] = search.portFromOrigin[members[at]]
      visit(center, members, ports, count)
    }
  }
  return Object.assign(find, { distanceTo: (node: number) => search.distance[node] })
}

interface Functions {
  prepareClusters(nodes: number, arcs: number, mostSlots: number): void
  search(count: number): number
  listMembers(portMask: number): void
  labelOf(node: number, lane: number): number
}

type Arrays = "firstArc" | "head" | "weight" | "limit" | "centers" | "floorOf" | "members" | "ports" | "ends"

/** The arrays of simd/clusters.ts, its queue and its slots. The lists of members and ports take a row a slot each. */
export const clusterShape = (nodes: number, arcs: number, slots: number): Shape => ({
  words: [nodes, nodes, nodes, arcs, 3 * slots],
  distances: [nodes, arcs, slots],
  rows: [slots, slots, slots],
})

/**
 * The same clusters, 16 at a time. Neighbouring centres have nearly the same cluster, so they share the queue, the
 * walk over the arcs and the sorting of members.
 */
export function clusterFinder(graph: Graph, limit: Float64Array, which: Members = "cluster"): MeasuringFinder {
  const { nodeCount, head } = graph
  let largestLimit = 0
  for (let node = 0; node < nodeCount; node++) largestLimit = Math.max(largestLimit, limit[node])
  const portSpace = 2 ** bitsFor(largestDegree(graph))
  const capacity = Math.min(nodeCount, kernelLimits.slots)
  const shape = clusterShape(nodeCount, head.length, capacity)
  const kernel = Kernel.open<Functions, Arrays>("clusters", largestLimit * portSpace, shape)
  if (!kernel) return clustersBySearch(graph, limit, which)

  const { lanes } = kernel
  kernel.call.prepareClusters(nodeCount, head.length, capacity)
  kernel.setArcs(graph, "firstArc", "head", "weight", portSpace)
  if (which !== "bunch") kernel.setDistances("limit", limit, portSpace)
  const floors = kernel.distances("floorOf", lanes)
  const [batch, ends] = [kernel.words("centers", lanes), kernel.words("ends", lanes)]
  const [members, ports] = [kernel.words("members", lanes * capacity), kernel.words("ports", lanes * capacity)]
  let singly: MeasuringFinder | undefined
  let slots = 0
  let lane = 0

  const distanceTo = (node: number): number => {
    if (singly && slots < 0) return singly.distanceTo(node)
    const label = kernel.call.labelOf(node, lane)
    return label < kernel.far ? Math.floor(label / portSpace) : Infinity
  }
  const find: ClusterFinder = (centers, visit) => {
    for (let start = 0; start < centers.length; start += lanes) {
      const some = centers.subarray(start, start + lanes)
      batch.set(some)
      for (let at = 0; which !== "cluster" && at < some.length; at++) floors[at] = portSpace * limit[some[at]]
      slots = kernel.call.search(some.length)
      if (slots < 0) {
        singly ??= clustersBySearch(graph, limit, which)
        singly(some, visit)
        continue
      }
      kernel.call.listMembers(portSpace - 1)
      for (lane = 0; lane < some.length; lane++) {
        const first = lane * slots
        visit(some[lane], members.subarray(first), ports.subarray(first), ends[lane] - first)
      }
    }
  }
  return Object.assign(find, { distanceTo })
}

/** Centres, each with a member of its cluster and one of its ports. */
export type Claims = Readonly<Record<"center" | "member" | "port", Uint32Array>>

/** For each claim, whether the port begins a shortest path to the member. It searches from both ends of the port. */
export function checkPorts(graph: Graph, find: MeasuringFinder, { center, member, port }: Claims): boolean[] {
  const arc = center.map((node, at) => graph.firstArc[node] + port[at])
  const questions = new Map<number, number[]>()
  center.forEach((node, at) => {
    append(questions, node, 2 * at)
    append(questions, graph.head[arc[at]], 2 * at + 1)
  })
  const answers = new Float64Array(2 * center.length)
  find(Uint32Array.from(questions.keys()).sort(), (node) => {
    for (const question of questions.get(node) ?? []) {
      if (member[question >> 1] !== node) answers[question] = find.distanceTo(member[question >> 1])
    }
  })
  return Array.from(arc, (first, at) => graph.weight[first] + answers[2 * at + 1] === answers[2 * at])
}
