/**
 * A tree cover (Gupta, Maggs and Zhou, Lemma 3.1): a few trees that shorten no distance, and for each pair one
 * that stretches it little. They are padded hierarchies, with each cluster standing at its centre as a
 * Steiner point, or contracted into one of its nodes.
 */

import { NONE, sequence } from "../base/arrays.js"
import { quote, UsageError } from "../base/errors.js"
import { pause } from "../base/pause.js"
import { type Random, randomStream } from "../base/random.js"
import { type GraphInput, loadInput, type ReadSettings } from "../builder/graph-source.js"
import { DEFAULT_SEED, wantsDirected } from "../builder/options.js"
import { type Graph, toUserUnits } from "../graph/graph.js"
import { findNode, nameOf } from "../graph/names.js"
import { nestedNets } from "../metric/decompositions/nets.js"
import {
  hierarchyCount,
  type PaddedHierarchies,
  paddedHierarchies,
} from "../metric/decompositions/padded-hierarchies.js"
import { doublingDimension } from "../metric/dimension.js"
import { Search } from "../metric/search/dijkstra.js"
import { needsTwoWayLinks } from "../schemes/registry.js"
import { type NodeTree, nodeTree, type RankedTree } from "./node-tree.js"

/** How to read a graph, and which kind of trees to cover it with. */
export type TreeCoverOptions = ReadSettings & {
  readonly seed?: string | number | undefined
  /** False for trees whose only vertices are the graph's nodes. */
  readonly steinerPoints?: boolean | undefined
}

/**
 * The arrays are by vertex, and the first vertices are the graph's nodes. With Steiner points those are the leaves, and
 * a parent comes after its children. Without, there are no other vertices, and a parent may come anywhere.
 */
export interface CoverTree {
  /** -1 at the root of each component. */
  readonly parent: Int32Array
  /** The length of the edge to the parent, in the units of the graph's weights. It may be 0. */
  readonly length: Float64Array
}

/** A few trees that together approximate every distance of a graph. */
export interface TreeCover {
  /** The name of each of the first vertices. */
  readonly nodes: ReadonlyArray<string>
  readonly trees: ReadonlyArray<CoverTree>
  /** For every connected pair, some tree's path is at most this many times the distance. */
  readonly stretchBound: number
  /** What loading the graph warned of. */
  readonly warnings: ReadonlyArray<string>
  /** The shortest path in any tree: never below the true distance, and null across components. */
  distance(from: string, to: string): number | null
}

/** The bound is about 2ρ² / ε(ρ − 1), which is least at ρ = 2. One whole copy of each ball is all that it needs. */
const SHAPE = { ratio: 2, padding: 1 / 16, quorum: 1 }
const FEWEST_TREES = 8

export async function treeCover(
  input: GraphInput,
  { seed = DEFAULT_SEED, steinerPoints = true, ...settings }: TreeCoverOptions = {},
  signal?: AbortSignal,
): Promise<TreeCover> {
  if (wantsDirected(settings)) throw needsTwoWayLinks("A tree cover")
  if (typeof steinerPoints !== "boolean") {
    throw new UsageError({ message: `steinerPoints must be true or false, not ${quote(String(steinerPoints))}.` })
  }
  const { graph, warnings } = await loadInput(input, settings, { signal })
  const padded = coverOf(graph, randomStream(String(seed), "tree cover"))
  const { trees, heightAt } = steinerPoints ? clusterTrees(padded) : await nodeTrees(graph, padded, signal)
  const nodeNamed = (name: string): number => {
    const node = findNode(graph.names, String(name))
    if (node >= 0) return node
    throw new UsageError({ message: `The graph has no node named ${quote(String(name))}.` })
  }
  return {
    nodes: Array.from({ length: graph.nodeCount }, (_, node) => nameOf(graph.names, node)),
    trees: trees.map(({ parent, length }) => ({
      parent: Int32Array.from(parent),
      length: length.map((each) => toUserUnits(graph, each)),
    })),
    stretchBound: stretchBound(padded, heightAt),
    warnings,
    distance(from, to) {
      const [source, target] = [nodeNamed(from), nodeNamed(to)]
      const length = Math.min(...trees.map((tree) => pathLength(tree, source, target)))
      return length < Infinity ? toUserUnits(graph, length) : null
    },
  }
}

function coverOf(graph: Graph, random: Random): PaddedHierarchies {
  const count = Math.max(FEWEST_TREES, hierarchyCount(Math.max(1, doublingDimension(graph))))
  // The radii of dimension 1 vary the most, which makes the trees differ.
  return paddedHierarchies(graph, nestedNets(graph, random), { ...SHAPE, dimension: 1, count }, random)
}

interface Trees {
  readonly trees: ReadonlyArray<RankedTree>
  /** In lightest edges: no node is farther, in any tree, from the vertex of a cluster around it that forms at this level. */
  heightAt(level: number): number
}

const clusterTrees = ({ hierarchies }: PaddedHierarchies): Trees => ({
  trees: hierarchies.map(({ parent, length }) => ({ parent, length, rank: sequence(0, parent.length) })),
  // ρ + … + ρ^level
  heightAt: (level) => (SHAPE.ratio * (SHAPE.ratio ** level - 1)) / (SHAPE.ratio - 1),
})

async function nodeTrees(graph: Graph, { hierarchies }: PaddedHierarchies, signal?: AbortSignal): Promise<Trees> {
  const search = new Search(graph)
  const trees: NodeTree[] = []
  for (const hierarchy of hierarchies) {
    trees.push(nodeTree(search, hierarchy))
    await pause(signal)
  }
  const lightest = graph.weight.reduce((a, b) => Math.min(a, b), Infinity)
  return { trees, heightAt: (level) => Math.max(...trees.map(({ height }) => height.at(level) ?? 0)) / lightest }
}

/**
 * In lightest edges. A pair that first fits in a whole ball at level i shares a cluster of that level or a lower one in
 * some tree, and is farther apart than the radius of every lower level's balls.
 */
function stretchBound({ padding, top }: PaddedHierarchies, heightAt: Trees["heightAt"]): number {
  let [bound, apart] = [1, 1]
  for (let level = 1; level <= top; level++) {
    bound = Math.max(bound, (2 * heightAt(level)) / apart)
    if (level < top) apart = Math.max(apart, padding[level] * SHAPE.ratio ** level)
  }
  return Math.ceil(bound)
}

function pathLength({ parent, length, rank }: RankedTree, from: number, to: number): number {
  let total = 0
  for (let [low, high] = [from, to]; low !== high; low = parent[low]) {
    if (rank[high] < rank[low]) [low, high] = [high, low]
    if (parent[low] === NONE) return Infinity
    total += length[low]
  }
  return total
}
