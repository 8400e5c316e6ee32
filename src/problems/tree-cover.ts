/**
 * A Steiner tree cover (Gupta, Maggs and Zhou, Lemma 3.1): a few trees that shorten no distance, and for each pair one
 * that stretches it little. They are padded hierarchies, with each cluster standing at its centre.
 */

import { NONE } from "../base/arrays.js"
import { quote, UsageError } from "../base/errors.js"
import { type Random, randomStream } from "../base/random.js"
import { type GraphInput, loadInput, type ReadSettings } from "../builder/graph-source.js"
import { DEFAULT_SEED, wantsDirected } from "../builder/options.js"
import { type Graph, toUserUnits } from "../graph/graph.js"
import { findNode, nameOf } from "../graph/names.js"
import type { Hierarchy } from "../metric/decompositions/hierarchy.js"
import { nestedNets } from "../metric/decompositions/nets.js"
import {
  hierarchyCount,
  type PaddedHierarchies,
  paddedHierarchies,
} from "../metric/decompositions/padded-hierarchies.js"
import { doublingDimension } from "../metric/dimension.js"
import { needsTwoWayLinks } from "../schemes/registry.js"

export type TreeCoverOptions = ReadSettings & { readonly seed?: string | number | undefined }

/** The arrays are by vertex. The first vertices are the graph's nodes, as leaves; a parent comes after its children. */
export interface CoverTree {
  /** -1 at the root of each component. */
  readonly parent: Int32Array
  /** The length of the edge to the parent, in the units of the graph's weights. It may be 0. */
  readonly length: Float64Array
}

export interface TreeCover {
  /** The name of each leaf. */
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
  { seed = DEFAULT_SEED, ...settings }: TreeCoverOptions = {},
  signal?: AbortSignal,
): Promise<TreeCover> {
  if (wantsDirected(settings)) throw needsTwoWayLinks("A tree cover")
  const { graph, warnings } = await loadInput(input, settings, { signal })
  const padded = coverOf(graph, randomStream(String(seed), "tree cover"))
  const nodeNamed = (name: string): number => {
    const node = findNode(graph.names, String(name))
    if (node >= 0) return node
    throw new UsageError({ message: `The graph has no node named ${quote(String(name))}.` })
  }
  return {
    nodes: Array.from({ length: graph.nodeCount }, (_, node) => nameOf(graph.names, node)),
    trees: padded.hierarchies.map(({ parent, length }) => ({
      parent: Int32Array.from(parent),
      length: length.map((each) => toUserUnits(graph, each)),
    })),
    stretchBound: stretchBound(padded),
    warnings,
    distance(from, to) {
      const [source, target] = [nodeNamed(from), nodeNamed(to)]
      const length = Math.min(...padded.hierarchies.map((tree) => pathLength(tree, source, target)))
      return length < Infinity ? toUserUnits(graph, length) : null
    },
  }
}

function coverOf(graph: Graph, random: Random): PaddedHierarchies {
  const count = Math.max(FEWEST_TREES, hierarchyCount(Math.max(1, doublingDimension(graph))))
  // The radii of dimension 1 vary the most, which makes the trees differ.
  return paddedHierarchies(graph, nestedNets(graph, random), { ...SHAPE, dimension: 1, count }, random)
}

/**
 * In lightest edges. A pair that first fits in a whole ball at level i meets at that level of some tree, at most
 * ρ + … + ρ^i above each of them, and is farther apart than the radius of every lower level's balls.
 */
function stretchBound({ padding, top }: PaddedHierarchies): number {
  let [bound, height, apart] = [1, 0, 1]
  for (let level = 1; level <= top; level++) {
    height += SHAPE.ratio ** level
    bound = Math.max(bound, (2 * height) / apart)
    if (level < top) apart = Math.max(apart, padding[level] * SHAPE.ratio ** level)
  }
  return Math.ceil(bound)
}

function pathLength({ parent, length }: Hierarchy, from: number, to: number): number {
  let total = 0
  for (let [low, high] = [from, to]; low !== high; low = parent[low]) {
    if (high < low) [low, high] = [high, low]
    if (parent[low] === NONE) return Infinity
    total += length[low]
  }
  return total
}
