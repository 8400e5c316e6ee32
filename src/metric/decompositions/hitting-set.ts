/**
 * A small set of nodes that meets every vicinity: take the node in the most unmet vicinities, and repeat. That gives
 * at most (n/s)(1 + ln n) nodes (Lovász, 1975).
 *
 * No vicinity is stored, so memory is O(n). A vicinity is known by its last member, those that hold a node are found
 * by a search from that node, and each is found once more when it is met, to lower its members' counts.
 */
import { Growable, type Range } from "../../base/arrays.js"
import { type Graph, reachableFrom } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { MinHeap } from "../search/heap.js"
import { Vicinity } from "../search/vicinity.js"

/** The size of the vicinities in a component of so many nodes. */
export type VicinitySize = (componentSize: number) => number

function vicinityOf(vicinity: Vicinity, node: number, size: VicinitySize): Vicinity {
  const { start, end } = reachableFrom(vicinity.graph, node)
  return vicinity.run(node, size(end - start))
}

/** What the vicinities of a run of nodes amount to. */
export type Survey = {
  /** For each node of the run: its vicinity's last member, and the distance to it. */
  readonly last: Uint32Array
  readonly radius: Float64Array
  /** The members of any of these vicinities, and how many of them each lies in. */
  readonly member: Uint32Array
  readonly times: Uint32Array
}

/** Surveys are independent, so they can be made in parallel. */
export function surveyor(graph: Graph, size: VicinitySize): (nodes: Range) => Survey {
  const vicinity = new Vicinity(graph)
  const tally = new Uint32Array(graph.nodeCount)
  return ({ start, end }) => {
    const last = new Uint32Array(end - start)
    const radius = new Float64Array(end - start)
    const members = new Growable(Uint32Array)
    for (let node = start; node < end; node++) {
      const { settled, count, distance } = vicinityOf(vicinity, node, size)
      last[node - start] = settled[count - 1]
      radius[node - start] = distance[settled[count - 1]]
      for (let at = 0; at < count; at++) if (tally[settled[at]]++ === 0) members.push(settled[at])
    }
    const member = members.view()
    const times = member.map((node) => tally[node])
    for (const node of member) tally[node] = 0
    return { last, radius, member, times }
  }
}

/** By node. v is in the vicinity of u exactly if (d(u, v), v) is at most (radius[u], last[u]). */
export type Census = {
  readonly last: Uint32Array
  readonly radius: Float64Array
  /** How many vicinities hold the node. */
  readonly popularity: Uint32Array
}

/** Joins surveys that cover all nodes, in order. */
export function censusOf({ nodeCount }: Graph, surveys: Iterable<Survey>): Census {
  const last = new Uint32Array(nodeCount)
  const radius = new Float64Array(nodeCount)
  const popularity = new Uint32Array(nodeCount)
  let start = 0
  for (const survey of surveys) {
    last.set(survey.last, start)
    radius.set(survey.radius, start)
    start += survey.last.length
    for (let at = 0; at < survey.member.length; at++) popularity[survey.member[at]] += survey.times[at]
  }
  return { last, radius, popularity }
}

/** The nodes in `given`, then those that the greedy rule adds to meet every vicinity. */
export function greedyHittingSet(
  graph: Graph,
  size: VicinitySize,
  { last, radius, popularity }: Census,
  given: Iterable<number> = [],
): number[] {
  const search = new Search(graph)
  const vicinity = new Vicinity(graph)
  const bounds = { limit: radius.map((distance) => distance + 1) }
  const unmet = popularity.slice()
  const isMet = new Uint8Array(graph.nodeCount)
  const chosen: number[] = []
  const choose = (node: number): void => {
    chosen.push(node)
    if (unmet[node] === 0) return
    for (const holder of search.run(node, bounds).nodes()) {
      if (isMet[holder] || (search.distance[holder] === radius[holder] && node > last[holder])) continue
      isMet[holder] = 1
      const { settled, count } = vicinityOf(vicinity, holder, size)
      for (let at = 0; at < count; at++) unmet[settled[at]]--
    }
  }
  for (const node of given) choose(node)
  // Counts only fall, so a node whose key is still its count is the best.
  const heap = new MinHeap()
  const key = (node: number): number => graph.nodeCount - unmet[node]
  for (let node = 0; node < graph.nodeCount; node++) if (unmet[node] > 0) heap.push(key(node), node)
  while (heap.size > 0) {
    const queuedAs = heap.minKey
    const node = heap.pop()
    if (queuedAs === key(node)) choose(node)
    else if (unmet[node] > 0) heap.push(key(node), node)
  }
  return chosen
}
