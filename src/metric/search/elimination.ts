/**
 * Elimination of low-degree nodes, the preparation for `sweep.ts`.
 *
 * Each round removes an independent set of nodes and joins the neighbours of each by shortcuts, so distances among the
 * rest stay as they were. An edge with a two-edge way round that is no longer is dropped. On road networks a few
 * percent of the nodes remain as the *core*; on expanders most do.
 *
 * A directed graph is taken as links, each with a weight for either direction. Which shortcuts there are depends on
 * the links alone, so every step is the same, done once for each direction's weights.
 */

import { groupBy, sequence } from "../../base/arrays.js"
import { arcsOf, asOneComponent, linksOf } from "../../graph/directions.js"
import type { Adjacency, Graph } from "../../graph/graph.js"

export type Elimination = {
  /** No finite distance is larger. */
  readonly diameterBound: number
  /** Null if the graph is left whole, which spares a copy of it. */
  readonly ranking: Ranking | null
}

/**
 * Nodes by *rank*: the core first, then the eliminated ones, latest first. The arcs of a core node lead to the core;
 * those of any other lead to the neighbours that it had when it was eliminated, which all have lower ranks.
 */
export type Ranking = {
  readonly coreSize: number
  readonly rankOf: Uint32Array
  /** By rank, and with ranks as heads. */
  readonly firstArc: Uint32Array
  readonly head: Uint32Array
  readonly weights: Weights
}

/** The weights of going to each head and, in a directed graph, of coming from it. A closed way has Infinity. */
type Weights = ReadonlyArray<Float64Array>

/** The ranking in which all nodes are the core. */
export function allCore(graph: Graph): Ranking {
  const { firstArc, head, weight, backWeight } = linksOf(graph)
  const weights = graph.directed ? [weight, backWeight] : [weight]
  return { coreSize: graph.nodeCount, rankOf: sequence(0, graph.nodeCount), firstArc, head, weights }
}

/** What is left of the graph. Heads index `node`, which holds the original numbers. */
interface Remainder {
  readonly node: Uint32Array
  readonly firstArc: Uint32Array
  readonly head: Uint32Array
  readonly weight: Float64Array
}

/** The same nodes and arcs once for each of the `Weights`. */
type Remainders = ReadonlyArray<Remainder>

/** A graph shallower than this is left whole: its core would be most of it, and it is quick to search anyway. */
const SMALL_WORLD_HOPS = 16
const LARGEST_ELIMINATED_DEGREE = 20
/** Ways round are not looked for through nodes with more arcs than this. */
const LARGEST_WITNESS_DEGREE = 48
/** A round that would remove a smaller share is not worth its time. */
const LEAST_PROGRESS = 0.03

/** With `across`, it is for `asOneComponent(graph)`. */
export function eliminate(graph: Graph, { across = false } = {}): Elimination {
  const outward = depth(arcsOf(graph, "outward"))
  const inward = graph.directed ? depth(arcsOf(graph, "inward")) : outward
  const isShallow = Math.max(outward.hops, inward.hops) < SMALL_WORLD_HOPS
  const searched = across ? asOneComponent(graph) : graph
  const diameterBound = searched === graph ? outward.length + inward.length : longestPathBound(graph)
  return { diameterBound, ranking: isShallow ? null : inRounds(searched) }
}

/** A path leaves each node at most once. */
function longestPathBound({ nodeCount, firstArc, weight }: Graph): number {
  let total = 0
  for (let node = 0; node < nodeCount; node++) {
    let heaviest = 0
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) heaviest = Math.max(heaviest, weight[arc])
    total += heaviest
  }
  return total
}

function inRounds(graph: Graph): Ranking {
  const { rankOf: node, firstArc, head, weights } = allCore(graph)
  const rounds: Remainders[] = []
  let rest: Remainders = weights.map((weight) => ({ node, firstArc, head, weight }))
  for (;;) {
    const { removed, count } = independentSet(rest[0])
    if (count <= LEAST_PROGRESS * rest[0].node.length) break
    rounds.push(rest.map((each) => select(each, removed)))
    rest = dropClosed(rest.map((each) => closeDetoured(bypass(each, removed))))
  }
  const core = rest.map((each) => select(each, new Uint8Array(each.node.length).fill(1)))
  const parts = [core, ...rounds.reverse()]
  const ranked = weights.map((_, way) =>
    byRank(
      graph.nodeCount,
      parts.map((part) => part[way]),
    ),
  )
  return { ...ranked[0], weights: ranked.flatMap((each) => each.weights) }
}

/** The deepest path, in hops and in length, of a breadth-first forest. */
function depth({ firstArc, head, weight }: Adjacency): { hops: number; length: number } {
  const nodeCount = firstArc.length - 1
  const queue = new Uint32Array(nodeCount)
  const level = new Uint32Array(nodeCount)
  const distance = new Float64Array(nodeCount)
  let hops = 0
  let length = 0
  for (let at = 0, end = 0; at < nodeCount; at++) {
    // Components are ranges, so when the queue runs dry the next node starts a new one.
    if (at === end) {
      queue[end++] = at
      level[at] = 1
    }
    const node = queue[at]
    hops = Math.max(hops, level[node] - 1)
    length = Math.max(length, distance[node])
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (level[head[arc]] > 0) continue
      level[head[arc]] = level[node] + 1
      distance[head[arc]] = distance[node] + weight[arc]
      queue[end++] = head[arc]
    }
  }
  return { hops, length }
}

/** Greedily, by rising degree. Far above the mean degree a node waits, since its neighbours will thin out first. */
function independentSet({ node, firstArc, head }: Remainder): { removed: Uint8Array; count: number } {
  const largest = Math.min(LARGEST_ELIMINATED_DEGREE, Math.ceil(firstArc[node.length] / node.length) + 1)
  const candidates = byDegree(firstArc, largest)
  const removed = new Uint8Array(node.length)
  const blocked = new Uint8Array(node.length)
  let count = 0
  for (let next = 0; next < candidates.length; next++) {
    const at = candidates[next]
    if (blocked[at] === 1) continue
    removed[at] = 1
    count++
    for (let arc = firstArc[at]; arc < firstArc[at + 1]; arc++) blocked[head[arc]] = 1
  }
  return { removed, count }
}

/** The nodes with at most `largest` arcs, by rising degree. Those with up to two count alike, since they need no new link. */
function byDegree(firstArc: Uint32Array, largest: number): Uint32Array {
  const classOf = (at: number): number =>
    Math.min(largest + 1, Math.max(Math.min(2, largest), firstArc[at + 1] - firstArc[at]))
  const { first, item } = groupBy(sequence(0, firstArc.length - 1), largest + 2, classOf)
  return item.subarray(0, first[largest + 1])
}

/** The marked nodes with their arcs, whose heads become original numbers. */
function select({ node, firstArc, head, weight }: Remainder, marked: Uint8Array): Remainder {
  let nodes = 0
  let arcs = 0
  for (let at = 0; at < node.length; at++) {
    nodes += marked[at]
    arcs += marked[at] * (firstArc[at + 1] - firstArc[at])
  }
  const part = allocate(nodes, arcs)
  nodes = arcs = 0
  for (let at = 0; at < node.length; at++) {
    if (marked[at] === 0) continue
    for (let arc = firstArc[at]; arc < firstArc[at + 1]; arc++) {
      part.head[arcs] = node[head[arc]]
      part.weight[arcs++] = weight[arc]
    }
    part.node[nodes++] = node[at]
    part.firstArc[nodes] = arcs
  }
  return part
}

const allocate = (nodes: number, arcs: number): Remainder => ({
  node: new Uint32Array(nodes),
  firstArc: new Uint32Array(nodes + 1),
  head: new Uint32Array(arcs),
  weight: new Float64Array(arcs),
})

/** The graph without the removed nodes, with a shortcut for each way through one. */
function bypass({ node, firstArc, head, weight }: Remainder, removed: Uint8Array): Remainder {
  const renumbered = new Uint32Array(node.length)
  let nodes = 0
  let mostArcs = firstArc[node.length]
  for (let at = 0; at < node.length; at++) {
    const degree = firstArc[at + 1] - firstArc[at]
    if (removed[at] === 1) mostArcs += degree * (degree - 3)
    else renumbered[at] = nodes++
  }
  const rest = allocate(nodes, mostArcs)
  /** One more than the latest arc written to each node. */
  const arcTo = new Uint32Array(nodes)
  let arcs = 0
  for (let at = 0; at < node.length; at++) {
    if (removed[at] === 1) continue
    const first = arcs
    for (let arc = firstArc[at]; arc < firstArc[at + 1]; arc++) {
      // A neighbour that stays is reached by this arc alone; a removed one is passed, by each of its own arcs.
      const passing = removed[head[arc]] === 1
      const before = passing ? weight[arc] : 0
      const end = passing ? firstArc[head[arc] + 1] : arc + 1
      for (let onward = passing ? firstArc[head[arc]] : arc; onward < end; onward++) {
        if (head[onward] === at) continue
        const to = renumbered[head[onward]]
        const length = before + weight[onward]
        if (arcTo[to] <= first) {
          rest.head[arcs] = to
          rest.weight[arcs++] = length
          arcTo[to] = arcs
        } else if (length < rest.weight[arcTo[to] - 1]) rest.weight[arcTo[to] - 1] = length
      }
    }
    rest.node[renumbered[at]] = node[at]
    rest.firstArc[renumbered[at] + 1] = arcs
  }
  return rest
}

/** Weights are positive, so a closed arc's way round is made of lighter arcs, and all can be closed at once. */
function closeDetoured({ node, firstArc, head, weight }: Remainder): Remainder {
  const kept = new Float64Array(firstArc[node.length])
  const direct = new Float64Array(node.length)
  for (let at = 0; at < node.length; at++) {
    const first = firstArc[at]
    const end = firstArc[at + 1]
    for (let arc = first; arc < end; arc++) direct[head[arc]] = weight[arc]
    for (let arc = first; arc < end; arc++) {
      const middle = head[arc]
      const step = weight[arc]
      const last = firstArc[middle + 1]
      if (last - firstArc[middle] > LARGEST_WITNESS_DEGREE) continue
      for (let onward = firstArc[middle]; onward < last; onward++) {
        const beyond = head[onward]
        if (step + weight[onward] <= direct[beyond]) direct[beyond] = 0
      }
    }
    for (let arc = first; arc < end; arc++) {
      kept[arc] = direct[head[arc]] === 0 ? Infinity : weight[arc]
      direct[head[arc]] = 0
    }
  }
  return { node, firstArc, head, weight: kept }
}

/** Drops, in place, the links that are closed both ways. */
function dropClosed(ways: Remainders): Remainders {
  const [{ node, firstArc, head, weight }, { weight: backWeight } = { weight }] = ways
  let arcs = 0
  for (let at = 0, arc = 0; at < node.length; firstArc[++at] = arcs) {
    for (const end = firstArc[at + 1]; arc < end; arc++) {
      if (weight[arc] === Infinity && backWeight[arc] === Infinity) continue
      head[arcs] = head[arc]
      weight[arcs] = weight[arc]
      backWeight[arcs++] = backWeight[arc]
    }
  }
  return ways.map(({ weight }) => ({ node, firstArc, head, weight }))
}

function byRank(nodeCount: number, parts: ReadonlyArray<Remainder>): Ranking {
  const arcCount = parts.reduce((total, part) => total + part.head.length, 0)
  const { node: rankOf, firstArc, head, weight } = allocate(nodeCount, arcCount)
  let rank = 0
  for (const part of parts) {
    const first = firstArc[rank]
    for (let at = 0; at < part.node.length; at++) {
      rankOf[part.node[at]] = rank++
      firstArc[rank] = first + part.firstArc[at + 1]
    }
    for (let arc = 0; arc < part.head.length; arc++) head[first + arc] = rankOf[part.head[arc]]
    weight.set(part.weight, first)
  }
  return { coreSize: parts[0].node.length, rankOf, firstArc, head, weights: [weight] }
}
