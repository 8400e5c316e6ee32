/**
 * The graphs of Peleg and Upfal's lower bound for stretch k (§3, steps 1 to 4): each pair is an edge with probability
 * n^(δ − 1), for δ = 1 / (2k + 3), and then an edge of every cycle of 2k + 2 edges or fewer is taken out.
 */
import type { Random } from "../../base/random.js"
import { unionFind } from "../../base/union-find.js"
import type { Family } from "./family.js"

export const highGirth: Family = {
  id: "high-girth",
  summary: "A random graph with no short cycle, unweighted: the hard case for a given stretch.",
  draw(outline, nodes, random, stretch = 1) {
    const kept = new GrowingGraph(nodes)
    const join = unionFind(nodes)
    for (const [from, to] of randomPairs(nodes, nodes ** (1 / (2 * stretch + 3) - 1), random)) {
      if (!join(from, to) && kept.within(from, to, 2 * stretch + 1)) continue
      kept.add(from, to)
      outline.edge(from, to)
    }
    // So sparse a graph falls apart. An edge between two pieces closes no cycle.
    for (let node = 1; node < nodes; node++) if (join(node - 1, node)) outline.edge(node - 1, node)
  },
}

/** Each pair with this probability, by drawing the gaps between the chosen ones. */
function* randomPairs(nodes: number, probability: number, random: Random): Generator<[number, number]> {
  for (let from = -1, to = 1; to < nodes; ) {
    from += 1 + Math.floor(Math.log1p(-random()) / Math.log1p(-probability))
    while (from >= to && to < nodes) from -= to++
    if (to < nodes) yield [from, to]
  }
}

class GrowingGraph {
  private readonly neighbors: number[][]
  /** The last half of a search that reached each node. */
  private readonly seenBy: Uint32Array
  private halves = 0

  constructor(nodes: number) {
    this.neighbors = Array.from({ length: nodes }, () => [])
    this.seenBy = new Uint32Array(nodes)
  }

  add(from: number, to: number): void {
    this.neighbors[from].push(to)
    this.neighbors[to].push(from)
  }

  /** Whether at most `hops` edges lead from one node to the other. Two searches meet halfway, so each sees about √n. */
  within(from: number, to: number, hops: number): boolean {
    const { neighbors, seenBy } = this
    let [near, far] = [from, to].map((node) => ({ half: ++this.halves, rim: [node] }))
    seenBy[from] = near.half
    seenBy[to] = far.half
    for (let hop = 0; hop < hops; hop++) {
      if (far.rim.length < near.rim.length) [near, far] = [far, near]
      const rim: number[] = []
      for (const node of near.rim) {
        for (const next of neighbors[node]) {
          if (seenBy[next] === far.half) return true
          if (seenBy[next] !== near.half) rim.push(next)
          seenBy[next] = near.half
        }
      }
      near.rim = rim
    }
    return false
  }
}
