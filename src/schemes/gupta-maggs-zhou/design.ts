/** What is settled before any port is known: the hierarchies, and which nodes hold an entry for which clusters. */
import { lowerBound, NONE } from "../../base/arrays.js"
import { type Hierarchy, nodesOf } from "../../metric/decompositions/hierarchy.js"
import type { SearchBounds } from "../../metric/search/dijkstra.js"

export type FittedConstants = {
  readonly _tag: "fitted"
  /** A cluster is held by the nodes within this distance of it. */
  readonly reach: Float64Array
}

export type PaperConstants = {
  readonly _tag: "paper"
  /** The paper's ℓ and h. */
  readonly depth: number
  readonly top: number
  /** ε·ρ^i lightest edges, for each level i below the top. */
  readonly ballRadius: number[]
  readonly whole: Uint32Array[]
}

export type Design = {
  readonly hierarchies: Hierarchy[]
  readonly constants: FittedConstants | PaperConstants
  /** About how many entries all tables will have together. */
  readonly entries: number
  /** The first key of each shard of searches, and last the number of keys. */
  readonly shardStart: Uint32Array
}

/** Who holds one cluster. `distance` is from the cluster to the node, through nodes that hold it. */
export interface Holders {
  holds(node: number, distance: number): boolean
  /** ValidPath: whether a packet at this holder may set out for the cluster. */
  valid(node: number, distance: number): boolean
  /** Confines a search from the cluster to its holders. Valid until the next call, on any cluster. */
  bounds(): SearchBounds
}

/** A cluster, by the index of its hierarchy and its number there. */
export type Appearance = { readonly tree: number; readonly cluster: number }

/**
 * Numbers the clusters of all hierarchies. A node alone is the same cluster in each, and its key is the node. The
 * other clusters follow, hierarchy by hierarchy.
 */
export class ClusterKeys {
  readonly count: number
  private readonly nodeCount: number
  private readonly firstKey: number[]

  constructor(private readonly hierarchies: ReadonlyArray<Hierarchy>) {
    this.nodeCount = hierarchies[0].order.length
    this.count = this.nodeCount
    this.firstKey = []
    for (const { parent } of hierarchies) {
      this.firstKey.push(this.count)
      this.count += parent.length - this.nodeCount
    }
  }

  keyOf(tree: number, cluster: number): number {
    return cluster < this.nodeCount ? cluster : cluster - this.nodeCount + this.firstKey[tree]
  }

  appearances(key: number): Appearance[] {
    if (key < this.nodeCount) return this.hierarchies.map((_, tree) => ({ tree, cluster: key }))
    const tree = lowerBound(this.firstKey, key + 1) - 1
    return [{ tree, cluster: key - this.firstKey[tree] + this.nodeCount }]
  }

  nodesOf(key: number): Uint32Array {
    const [{ tree, cluster }] = this.appearances(key)
    return nodesOf(this.hierarchies[tree], cluster)
  }

  /** The keys of the clusters that hold a node, from the lowest level up. Whole components are left out. */
  around(node: number): number[] {
    const found = [{ key: node, level: 0 }]
    this.hierarchies.forEach(({ parent, level }, tree) => {
      for (let cluster = parent[node]; cluster !== NONE && parent[cluster] !== NONE; cluster = parent[cluster]) {
        found.push({ key: this.keyOf(tree, cluster), level: level[cluster] })
      }
    })
    return found.sort((a, b) => a.level - b.level).map(({ key }) => key)
  }
}
