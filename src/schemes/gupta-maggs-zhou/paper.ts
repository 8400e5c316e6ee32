/** The paper's constants (§2, §4.2): a node holds all that lies ℓ levels or fewer below each cluster around it. */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { ancestorAt, contains, type Hierarchy, nodesOf } from "../../metric/decompositions/hierarchy.js"
import {
  type HierarchyShape,
  hierarchyCount,
  type PaddedHierarchies,
} from "../../metric/decompositions/padded-hierarchies.js"
import type { SearchBounds } from "../../metric/search/dijkstra.js"
import { ClusterKeys, type Holders, type PaperConstants } from "./design.js"

/** The paper gives ρ, and only the orders of m and ε. */
export function paperShape(dimension: number): HierarchyShape {
  const count = hierarchyCount(dimension)
  return { ratio: 256 * dimension + 1, dimension, count, padding: 1 / (128 * dimension), quorum: Math.ceil(count / 2) }
}

export function paperConstants(padded: PaddedHierarchies, ratio: number, unit: number, tau: number): PaperConstants {
  const padding = Math.min(...padded.padding)
  // The least ℓ with η(i − ℓ) ≤ ετρ^(i−1) / 4, where η(j) < ρ^(j+1) / (ρ − 1). Above the top, all are the same.
  let depth = 1
  while (depth < padded.top && ratio ** (2 - depth) / (ratio - 1) > (padding * tau) / 4) depth++
  const ballRadius = Array.from({ length: padded.top }, (_, level) => padding * ratio ** level * unit)
  return { _tag: "paper", depth, top: padded.top, ballRadius, whole: padded.whole }
}

/** The cluster ℓ levels above another, at one of the levels that the other lasts for. */
interface Scope {
  readonly tree: number
  readonly cluster: number
  readonly level: number
}

export class PaperRule {
  private readonly keys: ClusterKeys
  /** Infinity at the nodes of `allowed`, and otherwise 0. */
  private readonly limit: Float64Array
  private allowed: Scope[] = []

  constructor(
    graph: Graph,
    private readonly hierarchies: ReadonlyArray<Hierarchy>,
    private readonly constants: PaperConstants,
  ) {
    this.keys = new ClusterKeys(hierarchies)
    this.limit = new Float64Array(graph.nodeCount)
  }

  holders(key: number): Holders {
    const { top, whole, ballRadius } = this.constants
    const scopes = this.scopes(key)
    const inside = ({ tree, cluster }: Scope, node: number): boolean => contains(this.hierarchies[tree], cluster, node)
    const vouches = (scope: Scope, node: number, distance: number): boolean =>
      scope.level >= top ||
      (distance <= ballRadius[scope.level] &&
        ((whole[scope.tree][node] >>> scope.level) & 1) === 1 &&
        inside(scope, node))
    return {
      holds: (node) => scopes.some((scope) => inside(scope, node)),
      valid: (node, distance) => scopes.some((scope) => vouches(scope, node, distance)),
      bounds: () => this.confine(scopes),
    }
  }

  /** For each key, the size of its largest scope: at least so many nodes hold it. */
  holderCounts(): Float64Array {
    const size = ({ tree, cluster }: Scope): number => this.hierarchies[tree].size[cluster]
    return Float64Array.from({ length: this.keys.count }, (_, key) => Math.max(0, ...this.scopes(key).map(size)))
  }

  /** Highest first, for each hierarchy. A scope at the top is the whole component, and makes all others needless. */
  private scopes(key: number): Scope[] {
    const { depth, top } = this.constants
    const scopes: Scope[] = []
    for (const { tree, cluster } of this.keys.appearances(key)) {
      const hierarchy = this.hierarchies[tree]
      if (hierarchy.parent[cluster] === NONE) continue
      for (let own = hierarchy.level[hierarchy.parent[cluster]] - 1; own >= hierarchy.level[cluster]; own--) {
        const scope = { tree, cluster: ancestorAt(hierarchy, cluster, own + depth), level: own + depth }
        if (scope.level >= top) return [scope]
        scopes.push(scope)
      }
    }
    return scopes
  }

  private confine(scopes: Scope[]): SearchBounds {
    if (scopes.some(({ level }) => level >= this.constants.top)) return {}
    const mark = (value: number): void => {
      for (const { tree, cluster } of this.allowed) {
        for (const node of nodesOf(this.hierarchies[tree], cluster)) this.limit[node] = value
      }
    }
    mark(0)
    this.allowed = scopes.filter(({ tree }, at) => tree !== scopes[at - 1]?.tree)
    mark(Infinity)
    return { limit: this.limit }
  }
}
