/**
 * Nested landmarks A₁ ⊇ … ⊇ A_(k−1) that suit the graph. Any choice keeps the promise. The levels grow geometrically
 * from the top down, and are either spread evenly, as roads want, or the nodes of highest degree, as Internet graphs
 * want. Each candidate is tried on a sample of nodes, and the one with the smallest bunches wins.
 */
import type { Range } from "../../../base/arrays.js"
import { type Random, shuffle } from "../../../base/random.js"
import { components, degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { type Landmarks, landmarksOf } from "../../../metric/search/landmarks.js"
import { LandmarkChooser } from "../landmarks/choose.js"
import { isSourceLevel } from "./level-table.js"

/** Top landmarks per n^(1/k). When spread they are many, since a node's entry for one is only a port, with no key. */
const spreadTops = (k: number): number => (k === 2 ? 1.5 : 3.5)
const HUB_TOPS = [0.5, 1]
/** Hubs are tried only if some node has this many times the mean degree. */
const HUB_DEGREE = 4
/** What the entry for a top landmark costs beside any other, in bytes and in time. */
const TOP_COST = 0.25
/** A level with whole trees gets bunches this many times smaller than the others: its entries carry descents. */
const TREE_COST = 10
const PROBES = 64
/** Among n^(1/k) landmarks, how many count their bunch; and how many times n^(1/k) it may hold. */
const PROBES_A_STEP = 1
const LARGEST_BUNCH = 4

/** The landmarks of one component; index i holds level i + 1. */
type Levels = ReadonlyArray<ReadonlyArray<number>>

/** Index i holds level i + 1. */
export function chooseLevels(graph: Graph, k: number, random: Random): Landmarks[] {
  const chooser = new LevelChooser(graph, k, random)
  const chosen = Array.from(components(graph), (nodes) => chooser.choose(nodes))
  return chosen[0].map((_, index) =>
    landmarksOf(
      graph,
      chosen.flatMap((levels) => levels[index]),
    ),
  )
}

/**
 * Raises into a level those landmarks of the one below that are far from it. The choice above goes by means, so a thin part
 * of the graph can have many landmarks of one level, by degree or by promotion, and none of the next. A sample of
 * them counts its bunch, which takes about as long as a few searches of the whole graph.
 */
export function withThinParts(graph: Graph, k: number, below: Landmarks, chosen: Landmarks, random: Random): Landmarks {
  const [isBelow, isChosen] = [below, chosen].map(({ node: nodes }) => {
    const marks = new Uint8Array(graph.nodeCount)
    for (const node of nodes) marks[node] = 1
    return marks
  })
  const search = new Search(graph)
  const raised = shuffle(below.node.slice(), random).filter((node) => {
    const { start, end } = reachableFrom(graph, node)
    const step = (end - start) ** (1 / k)
    if (isChosen[node] || random() * step > PROBES_A_STEP) return false
    let bunch = 0
    for (const near of search.run(node, { before: isChosen }).nodes()) bunch += isBelow[near]
    if (bunch > LARGEST_BUNCH * step) isChosen[node] = 1
    return isChosen[node] === 1
  })
  return landmarksOf(graph, [...chosen.node, ...raised])
}

class LevelChooser {
  private readonly sampler: LandmarkChooser
  private readonly search: Search
  private readonly levelOf: Uint8Array

  constructor(
    private readonly graph: Graph,
    private readonly k: number,
    random: Random,
  ) {
    this.sampler = new LandmarkChooser(graph, random)
    this.search = new Search(graph)
    this.levelOf = new Uint8Array(graph.nodeCount)
  }

  choose(nodes: Range): Levels {
    const size = nodes.end - nodes.start
    if (size <= 2) return Array(this.k - 1).fill([nodes.start])
    let best = this.spread(nodes, this.sizes(size, spreadTops(this.k)))
    if (!this.hasHubs(nodes)) return best
    const probes = this.sampler.spread(nodes, Math.min(size, PROBES))
    let leastCost = this.meanCost(best, probes, Infinity)
    const hubs = this.sampler.byDegree(nodes)
    for (const tops of HUB_TOPS) {
      const candidate = this.sizes(size, tops).map((count) => Array.from(hubs.subarray(0, count)))
      const cost = this.meanCost(candidate, probes, leastCost)
      if (cost < leastCost) [best, leastCost] = [candidate, cost]
    }
    return best
  }

  private hasHubs({ start, end }: Range): boolean {
    const { firstArc } = this.graph
    const least = (HUB_DEGREE * (firstArc[end] - firstArc[start])) / (end - start)
    for (let node = start; node < end; node++) if (degree(this.graph, node) >= least) return true
    return false
  }

  /** How many landmarks each level has, from level 1. */
  private sizes(size: number, tops: number): number[] {
    const { k } = this
    const top = Math.min(size, tops * size ** (1 / k))
    const even = (size / top) ** (1 / (k - 1))
    const shrink = (level: number): number => (level > 0 && isSourceLevel(level, k) ? Math.min(TREE_COST, even) : 1)
    let whole = size / top
    for (let level = 1; level < k - 1; level++) whole *= shrink(level)
    const sizes = [top]
    for (let level = k - 2; level > 0; level--) sizes.unshift((sizes[0] * whole ** (1 / (k - 1))) / shrink(level))
    return sizes.map((count) => Math.min(size, Math.ceil(count)))
  }

  /** Each level is an even sample of the one below. */
  private spread(nodes: Range, [lowest, ...higher]: number[]): Levels {
    const levels = [this.sampler.spread(nodes, lowest, (node) => degree(this.graph, node) > 1)]
    for (const count of higher) {
      const below = levels[levels.length - 1]
      levels.push(this.sampler.spread({ start: 0, end: below.length }, count).map((at) => below[at]))
    }
    return levels
  }

  /** The mean cost of the probes' tables; Infinity as soon as that passes `enough`. */
  private meanCost(levels: Levels, probes: number[], enough: number): number {
    const { levelOf } = this
    levels.forEach((level, index) => {
      for (const node of level) levelOf[node] = index + 1
    })
    let cost = TOP_COST * levels[levels.length - 1].length
    for (let at = 0; at < probes.length && cost < enough; at++) cost += this.bunchSize(probes[at]) / probes.length
    for (const node of levels[0]) levelOf[node] = 0
    return cost < enough ? cost : Infinity
  }

  /** Below the top level: the nodes that are nearer to the probe than any of a higher level than their own. */
  private bunchSize(probe: number): number {
    const { search, levelOf, k } = this
    const nodes = search.run(probe, { stop: (node) => levelOf[node] === k - 1 }).nodes()
    const toHigher = new Float64Array(k).fill(Infinity)
    for (const node of nodes) {
      if (levelOf[node] > 0 && toHigher[levelOf[node] - 1] === Infinity) {
        for (let level = 0; level < levelOf[node]; level++)
          toHigher[level] = Math.min(toHigher[level], search.distance[node])
      }
    }
    let size = 0
    for (const node of nodes) if (levelOf[node] < k - 1 && search.distance[node] < toHigher[levelOf[node]]) size++
    return size
  }
}
