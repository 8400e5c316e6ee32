/**
 * Cut-Clusters (Gupta, Maggs and Zhou, Figure 3.1): one random level of a hierarchy. The points of a Λ/2-net take
 * turns. Each draws a radius from Λ/2 to Λ and claims the centres in that ball that no earlier point has claimed.
 * Cost: a search of radius up to Λ from each point.
 */
import { NONE } from "../../base/arrays.js"
import type { Random } from "../../base/random.js"
import type { Search } from "../search/dijkstra.js"

export interface CutScale {
  /** The paper's Λ. */
  readonly radius: number
  /** Every node is less than Λ/2 from one of these; at the top, less than Λ from the only one of its component. */
  readonly roots: Uint32Array
  readonly isTop: boolean
  /** The paper's α: the higher it is, the nearer the radii stay to Λ/2. */
  readonly dimension: number
}

/** The paper's c, which makes a forced cut rare: 12^α·e^(−cα/4) < 1. */
const RARITY = 10
/** The paper's step is Γ, which its ρ makes Λ / 256α. That share is kept for any ρ, or small ones would leave no steps. */
const STEPS_PER_DIMENSION = 256

/** Steps 2 to 10, with the number of tails drawn at once. */
export function drawRadius({ radius, dimension, isTop }: CutScale, random: Random): number {
  if (isTop) return radius
  const step = radius / (STEPS_PER_DIMENSION * dimension)
  const tails = Math.floor(Math.log1p(-random()) / Math.log1p(-RARITY / STEPS_PER_DIMENSION))
  const spare = radius / (4 * dimension)
  if (radius / 2 + tails * step <= radius - spare) return radius / 2 + tails * step
  return radius - spare + step * Math.floor((random() * spare) / step)
}

/** The random choices for one level of one hierarchy, and what follows from them. The arrays are by node. */
export class Cut {
  /** The root that claims a cluster centred at this node, and how far away it is. */
  readonly owner: Uint32Array
  readonly distance: Float64Array
  /** 0 at a node that is no root. */
  private readonly radius: Float64Array
  private readonly turn: Float64Array

  constructor(
    private readonly search: Search,
    private readonly scale: CutScale,
    private readonly random: Random,
  ) {
    const { nodeCount } = search.graph
    this.owner = new Uint32Array(nodeCount).fill(NONE)
    this.distance = new Float64Array(nodeCount)
    this.radius = new Float64Array(nodeCount)
    this.turn = new Float64Array(nodeCount)
    this.draw(scale.roots)
    this.claim(scale.roots.slice())
  }

  /** Draws new radii and turns for these roots. Only owners within Λ of them can change. */
  redraw(roots: Uint32Array): void {
    const { search, scale } = this
    this.draw(roots)
    const near = search.run(roots, { radius: 2 * scale.radius }).nodes()
    for (const node of near) if (search.distance[node] <= scale.radius) this.owner[node] = NONE
    this.claim(near.filter((node) => this.radius[node] > 0))
  }

  private draw(roots: Uint32Array): void {
    for (const root of roots) {
      this.radius[root] = drawRadius(this.scale, this.random)
      this.turn[root] = this.random()
    }
  }

  private claim(roots: Uint32Array): void {
    const { search, owner, distance, turn } = this
    for (const root of roots.sort((a, b) => turn[a] - turn[b] || a - b)) {
      const { settled, count } = search.run(root, { radius: this.radius[root] })
      for (let at = 0; at < count; at++) {
        const node = settled[at]
        if (owner[node] !== NONE) continue
        owner[node] = root
        distance[node] = search.distance[node]
      }
    }
  }
}
