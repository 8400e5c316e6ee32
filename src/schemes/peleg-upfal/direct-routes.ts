/**
 * Direct routes (§4.2.2): a shortest path, both ways, between the leaders of every two clusters that are neighbours.
 *
 * Routes are kept by destination. Where several to one leader meet, the node may follow any, since all are shortest.
 */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { type Cells, groupByLeader, membersOf } from "../../metric/decompositions/cells.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Region } from "./regions.js"

/** `node` reaches `leader` by `port`. One node may be told of one leader several times. */
export type RouteListener = (node: number, leader: number, port: number) => void

/**
 * Each leader lays the routes toward itself from the leaders within reach. A longer route is laid, both ways, by the
 * wider of its two clusters. So a cluster of one node, which most are, never searches beyond the reach.
 */
export class DirectRoutes {
  private readonly search: Search
  private readonly residents: Pick<Cells, "first" | "member">
  /** The last leader that wanted a route from this one, and the last whose routes passed this node. */
  private readonly wantedBy: Uint32Array
  private readonly passedBy: Uint32Array
  private readonly reach: number

  constructor(
    private readonly graph: Graph,
    private readonly region: Region,
    hops: number,
  ) {
    this.search = new Search(graph)
    this.residents = groupByLeader(region.home.map((leader, node) => (leader === NONE ? node : leader)))
    this.wantedBy = new Uint32Array(graph.nodeCount).fill(NONE)
    this.passedBy = new Uint32Array(graph.nodeCount).fill(NONE)
    this.reach = hops * graph.weight[0]
  }

  /** Lays this leader's share of the routes. Call it once for each leader. */
  lay(leader: number, listener: RouteListener): void {
    const { search, reach, wantedBy } = this
    const { home, radius } = this.region
    search.run(membersOf(this.residents, leader), { radius: reach })
    if (radius[leader] > 0) {
      let missing = this.markNarrowerNeighbors(leader)
      const stop = (node: number, distance: number): boolean => {
        if (wantedBy[node] === leader) missing--
        return missing === 0 && distance > reach
      }
      search.run(leader, { stop })
    }
    for (let at = 1; at < search.count; at++) {
      const other = search.settled[at]
      if (home[other] !== other) continue
      const far = search.distance[other] > reach
      if (far && wantedBy[other] !== leader) continue
      this.layInward(other, leader, listener)
      if (far) this.layOutward(other, listener)
    }
  }

  /** Marks the leaders of the narrower clusters that the last search touched, and counts them. */
  private markNarrowerNeighbors(leader: number): number {
    const { home, radius } = this.region
    let count = 0
    for (const node of this.search.nodes()) {
      const other = home[node]
      if (this.wantedBy[other] === leader || (radius[other] - radius[leader] || leader - other) >= 0) continue
      this.wantedBy[other] = leader
      count++
    }
    return count
  }

  private layInward(from: number, leader: number, listener: RouteListener): void {
    const { search, passedBy } = this
    for (let node = from; node !== leader && passedBy[node] !== leader; node = search.parent(node)) {
      passedBy[node] = leader
      listener(node, leader, search.portToOrigin[node])
    }
  }

  private layOutward(to: number, listener: RouteListener): void {
    const { firstArc, head, reversePort } = this.graph
    const { portToOrigin } = this.search
    for (let node = to; portToOrigin[node] !== NONE; ) {
      const arc = firstArc[node] + portToOrigin[node]
      node = head[arc]
      listener(node, to, reversePort[arc])
    }
  }
}
