/** The partitions of the hierarchy: level i, from 0, serves pairs up to m = 2^(i+1) hops apart (§4.4). */
import { Growable, NONE } from "../../base/arrays.js"
import { componentCount, componentNodes, componentOf, type Graph } from "../../graph/graph.js"
import { type PartitionShape, SparsePartitioner } from "../../metric/decompositions/sparse-partition.js"
import { Search } from "../../metric/search/dijkstra.js"

/** One level's partition, and a tree for each cluster of more than one node. */
export type Region = {
  /** The leader of each node's home cluster; NONE in a component that needs no such level. */
  readonly home: Uint32Array
  /** For each leader, the height of its tree. */
  readonly radius: Uint32Array
  /** The trees one after another, parents first. Each starts with its leader, whose port is NONE. */
  readonly member: Uint32Array
  readonly portUp: Uint32Array
}

export const reachOf = (level: number): number => 2 ** (level + 1)

/** Lemma 4.8: cells so small that the radius is at most (k + 1/12)·m. */
export function shapeOf(level: number, k: number): PartitionShape {
  const reach = reachOf(level)
  return { reach, layers: k, cellRadius: Math.floor(reach / (24 * k + 12)) }
}

/** For each component, a number of levels whose last one reaches across it. */
export function enoughLevels(graph: Graph): Uint8Array {
  const { distance } = new Search(graph).run(graph.componentStart.subarray(0, -1))
  const levels = new Uint8Array(componentCount(graph))
  distance.forEach((length, node) => {
    if (length === 0) return
    const component = componentOf(graph, node)
    while (2 ** levels[component] < (2 * length) / graph.weight[0]) levels[component]++
  })
  return levels
}

export const mostLevels = (levels: Uint8Array): number => levels.reduce((a, b) => Math.max(a, b), 1)

/** Partitions the components that have more than `level` levels. */
export function regionOf(graph: Graph, levels: Uint8Array, level: number, k: number): Region {
  const partitioner = new SparsePartitioner(graph, shapeOf(level, k))
  const trees = new ClusterTrees(graph, partitioner.home)
  levels.forEach((count, component) => {
    if (level >= count) return
    partitioner.partition(componentNodes(graph, component), (leader, members) => trees.add(leader, members))
  })
  return { home: partitioner.home, radius: trees.radius, member: trees.member.view(), portUp: trees.portUp.view() }
}

/** Lowers the count of each component that is one cluster at this level: no packet gets to a later one. */
export function dropUnusedLevels(graph: Graph, levels: Uint8Array, level: number, { home }: Region): void {
  levels.forEach((count, component) => {
    if (level >= count) return
    const { start, end } = componentNodes(graph, component)
    if (home.subarray(start, end).every((leader) => leader === home[start])) levels[component] = level + 1
  })
}

class ClusterTrees {
  readonly radius: Uint32Array
  readonly member = new Growable(Uint32Array)
  readonly portUp = new Growable(Uint32Array)

  private readonly search: Search
  /** Infinity at the members of the cluster at hand, and otherwise 0. */
  private readonly limit: Float64Array
  private readonly leadsToResident: Uint8Array

  constructor(
    private readonly graph: Graph,
    private readonly home: Uint32Array,
  ) {
    this.search = new Search(graph)
    this.radius = new Uint32Array(graph.nodeCount)
    this.limit = new Float64Array(graph.nodeCount)
    this.leadsToResident = new Uint8Array(graph.nodeCount)
  }

  /** The breadth-first tree inside the cluster, without the branches that hold no resident. */
  add(leader: number, members: Uint32Array): void {
    if (members.length === 1) return
    const { search, limit, leadsToResident } = this
    for (const node of members) limit[node] = Infinity
    const nodes = search.run(leader, { limit }).nodes()
    for (let at = nodes.length - 1; at >= 0; at--) {
      if (this.home[nodes[at]] === leader) leadsToResident[nodes[at]] = 1
      if (at > 0) leadsToResident[search.parent(nodes[at])] |= leadsToResident[nodes[at]]
    }
    for (const node of nodes) {
      if (leadsToResident[node]) {
        this.member.push(node)
        this.portUp.push(search.portToOrigin[node])
        this.radius[leader] = search.distance[node] / this.graph.weight[0]
      }
      limit[node] = leadsToResident[node] = 0
    }
  }
}

/** Each tree of a region. Its leader is its first member. */
export function* treesOf({ member, portUp }: Region): Generator<Pick<Region, "member" | "portUp">> {
  for (let start = 0; start < member.length; ) {
    const next = portUp.indexOf(NONE, start + 1)
    const end = next < 0 ? member.length : next
    yield { member: member.subarray(start, end), portUp: portUp.subarray(start, end) }
    start = end
  }
}
