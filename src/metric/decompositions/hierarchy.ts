/** A hierarchical decomposition as a tree of clusters (Gupta, Maggs and Zhou, §2.1), built from the bottom up. */
import { Growable, NONE, sequence } from "../../base/arrays.js"

/**
 * The arrays are by *cluster*. Cluster u is the single node u, and the others follow in ascending order of level.
 * A set that lasts for several levels is one cluster, so there are fewer than 2n. Clusters need not be connected.
 */
export type Hierarchy = {
  /** NONE for a whole component. */
  readonly parent: Uint32Array
  /** The level at which it forms. It lasts up to the level below its parent's. */
  readonly level: Uint8Array
  /** The root that formed it, which may lie outside it. */
  readonly center: Uint32Array
  /** The length of a walk from its centre to its parent's. */
  readonly length: Float64Array
  /** Its nodes are `size` values of `order`, from `first`. */
  readonly first: Uint32Array
  readonly size: Uint32Array
  readonly order: Uint32Array
}

export const nodesOf = ({ order, first, size }: Hierarchy, cluster: number): Uint32Array =>
  order.subarray(first[cluster], first[cluster] + size[cluster])

export const contains = ({ first, size }: Hierarchy, cluster: number, node: number): boolean =>
  first[node] >= first[cluster] && first[node] < first[cluster] + size[cluster]

/** The cluster that holds this one at a level that is not below its own. */
export function ancestorAt({ parent, level }: Hierarchy, cluster: number, wanted: number): number {
  let above = cluster
  while (parent[above] !== NONE && level[parent[above]] <= wanted) above = parent[above]
  return above
}

/** For the centre of each cluster so far: the centre of the next level that claims it, and the distance between them. */
export interface Claims {
  readonly owner: Uint32Array
  readonly distance: Float64Array
}

export class HierarchyBuilder {
  /** The centre of each node's cluster at the highest level so far. */
  readonly centerOf: Uint32Array

  private readonly parent = new Growable(Uint32Array)
  private readonly level = new Growable(Uint8Array)
  private readonly center = new Growable(Uint32Array)
  private readonly length = new Growable(Float64Array)
  /** The clusters that have no parent yet. */
  private open: Uint32Array
  private openCenters: Uint32Array

  constructor(private readonly nodeCount: number) {
    this.centerOf = sequence(0, nodeCount)
    this.open = sequence(0, nodeCount)
    this.openCenters = sequence(0, nodeCount)
    for (let node = 0; node < nodeCount; node++) this.create(0, node)
  }

  /** Joins the clusters that have one owner. */
  addLevel(level: number, { owner, distance }: Claims): void {
    const { open, openCenters, centerOf } = this
    const claimed = new Uint32Array(this.nodeCount)
    const joined = new Uint32Array(this.nodeCount).fill(NONE)
    for (const center of openCenters) claimed[owner[center]]++
    let count = 0
    for (let at = 0; at < open.length; at++) {
      const cluster = open[at]
      const root = owner[openCenters[at]]
      this.length.values[cluster] += distance[openCenters[at]]
      if (joined[root] === NONE) {
        joined[root] = claimed[root] > 1 ? this.create(level, root) : cluster
        open[count] = joined[root]
        openCenters[count++] = root
      }
      if (claimed[root] > 1) this.parent.values[cluster] = joined[root]
    }
    this.open = open.subarray(0, count)
    this.openCenters = openCenters.subarray(0, count)
    for (let node = 0; node < centerOf.length; node++) centerOf[node] = owner[centerOf[node]]
  }

  finish(): Hierarchy {
    const parent = this.parent.view()
    for (const root of this.open) this.length.values[root] = 0
    const [level, center, length] = [this.level.view(), this.center.view(), this.length.view()]
    return { parent, level, center, length, ...arrange(parent, this.nodeCount) }
  }

  private create(level: number, center: number): number {
    this.parent.push(NONE)
    this.level.push(level)
    this.center.push(center)
    this.length.push(0)
    return this.parent.length - 1
  }
}

/** Orders the nodes so that each cluster is a run: sizes from the leaves up, then places from the roots down. */
function arrange(parent: Uint32Array, nodeCount: number): Pick<Hierarchy, "first" | "size" | "order"> {
  const size = new Uint32Array(parent.length).fill(1, 0, nodeCount)
  parent.forEach((above, cluster) => {
    if (above !== NONE) size[above] += size[cluster]
  })
  const first = new Uint32Array(parent.length)
  const freeEnd = new Uint32Array(parent.length)
  const order = new Uint32Array(nodeCount)
  for (let cluster = parent.length - 1, unplaced = nodeCount; cluster >= 0; cluster--) {
    const above = parent[cluster]
    if (above === NONE) unplaced -= size[cluster]
    else freeEnd[above] -= size[cluster]
    first[cluster] = above === NONE ? unplaced : freeEnd[above]
    freeEnd[cluster] = first[cluster] + size[cluster]
    if (cluster < nodeCount) order[first[cluster]] = cluster
  }
  return { first, size, order }
}
