/**
 * Which names each search tree must hold, for any itinerary: a stop holds the names that the next one would find too
 * late. That one rule gives the stretch of both schemes; docs/schemes/slack.md has the proof.
 */
import { NONE, sequence } from "../../base/arrays.js"
import { type Graph, reachableFrom } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Itinerary } from "./itinerary.js"

/** How ε is split. Shares are of the distance. */
export type Budget = {
  /** What routing by labels may add to every leg. */
  readonly labelled: number
  /** What look-ups may then add, for stretch 1 + ε and for 9 + ε. */
  readonly gain: number
  readonly slackGain: number
}

/** Names take far more room than ports do, so the look-ups get most of ε. */
export function budgetFor(epsilon: number): Budget {
  const labelled = epsilon / (4 + epsilon)
  const gain = (epsilon - labelled) / (1 + labelled)
  return { labelled, gain, slackGain: gain + 8 / (1 + labelled) }
}

/** Sources with one promise. */
export type Group = { readonly gain: number; has(source: number): boolean }

/**
 * By tree. It holds the nodes within `radius` of its root. If `rival`, the next tree's root, is not NONE, it holds only
 * those v of them for which some group has (1 + gain) · d(root, v) < cost + d(rival, v).
 */
export type Needs = {
  readonly radius: Float64Array
  readonly rival: Uint32Array
  /** At least the distance from the root to the rival. */
  readonly gap: Float64Array
  readonly groups: ReadonlyArray<{ readonly gain: number; readonly cost: Float64Array }>
}

export function needsOf(itinerary: Itinerary, groups: ReadonlyArray<Group>): Needs {
  const { root, height, tree, offset, next, step } = itinerary
  const radius = new Float64Array(root.length)
  const rival = new Uint32Array(root.length).fill(NONE)
  const gap = new Float64Array(root.length)
  const users = new Uint32Array(root.length)
  for (const used of tree) users[used]++
  const costs = groups.map((group) => {
    const cost = new Float64Array(root.length).fill(-Infinity)
    for (const [stop, debt] of debtsOf(itinerary, group).entries()) {
      const [own, then] = [tree[stop], next[stop]]
      if (then === NONE) radius[own] = Infinity
      if (then === NONE || debt === -Infinity) continue
      gap[own] = step[stop] + offset[then]
      cost[own] = debt + gap[own] + 2 * height[tree[then]]
      radius[own] = Math.max(radius[own], radiusAsked(itinerary, stop, debt, group.gain))
      if (users[own] === 1 && offset[stop] === 0) rival[own] = root[tree[then]]
    }
    return { gain: group.gain, cost }
  })
  return { radius, rival, gap, groups: costs }
}

/** By stop: how far from its tree's root it needs names for a group. A shared tree holds what the most exacting asks. */
export const radiiAsked = (itinerary: Itinerary, group: Group): Float64Array =>
  debtsOf(itinerary, group).map((debt, stop) => radiusAsked(itinerary, stop, debt, group.gain))

function radiusAsked(
  { height, tree, offset, next, step }: Itinerary,
  stop: number,
  debt: number,
  gain: number,
): number {
  const then = next[stop]
  return then === NONE ? Infinity : offset[stop] + (debt + 2 * (step[stop] + offset[then] + height[tree[then]])) / gain
}

/**
 * A source's *debt* at a stop is its travel so far, with a round trip through this stop's tree, plus 1 + gain times its
 * distance from the stop's point. By stop: the largest in the group, or -Infinity if none of the group comes there.
 */
function debtsOf({ height, tree, offset, next, step, first }: Itinerary, { gain, has }: Group): Float64Array {
  const debt = new Float64Array(next.length).fill(-Infinity)
  for (let source = 0; source < first.length; source++) if (has(source)) debt[first[source]] = 0
  for (let stop = next.length - 1; stop >= 0; stop--) {
    debt[stop] += 2 * (offset[stop] + height[tree[stop]])
    if (next[stop] !== NONE) debt[next[stop]] = Math.max(debt[next[stop]], debt[stop] + (2 + gain) * step[stop])
  }
  return debt
}

/** Lists the nodes whose names trees need. It is quickest when trees with one rival come in a row. */
export class NeededNames {
  private readonly fromRoot: Search
  private readonly fromRival: Search
  private searched = { rival: NONE, radius: 0 }

  constructor(
    private readonly graph: Graph,
    private readonly itinerary: Itinerary,
    private readonly needs: Needs,
  ) {
    this.fromRoot = new Search(graph)
    this.fromRival = new Search(graph)
  }

  /** Valid until the next call. */
  of(tree: number): Uint32Array {
    const { radius, rival, gap, groups } = this.needs
    const root = this.itinerary.root[tree]
    if (radius[tree] === Infinity) {
      const { start, end } = reachableFrom(this.graph, root)
      return sequence(start, end)
    }
    const near = this.fromRoot.run(root, { radius: radius[tree] })
    if (rival[tree] === NONE) return near.nodes()
    const other = this.distancesFrom(rival[tree], radius[tree] + gap[tree])
    const isNeeded = (node: number): boolean => {
      const distance = near.distance[node]
      for (const { gain, cost } of groups) if (gain * distance < cost[tree] + (other[node] - distance)) return true
      return false
    }
    return near.nodes().filter(isNeeded)
  }

  /** How many nodes lie within `radius` of `center`. It is quick for the rival of the trees at hand. */
  countWithin(center: number, radius: number): number {
    const distance = this.distancesFrom(center, radius)
    const { settled, count } = this.fromRival
    let [low, high] = [0, count]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (distance[settled[middle]] <= radius) low = middle + 1
      else high = middle
    }
    return low
  }

  /** Exact as far as `radius` at least. It searches a little farther, which often serves the next tree too. */
  private distancesFrom(rival: number, radius: number): Float64Array {
    if (rival !== this.searched.rival || radius > this.searched.radius) {
      this.searched = { rival, radius: 1.1 * radius }
      this.fromRival.run(rival, { radius: this.searched.radius })
    }
    return this.fromRival.distance
  }

  /** How many names each of these trees needs; of more than `most`, so many evenly spaced ones. */
  sample(trees: Uint32Array, most: number): Array<{ tree: number; names: number }> {
    const count = Math.min(most, trees.length)
    return Array.from({ length: count }, (_, at) => {
      const tree = trees[Math.floor(((at + 0.5) * trees.length) / count)]
      return { tree, names: this.of(tree).length }
    })
  }
}
