/** Loads by link, and the figures that sum them up. */
import { sequence } from "../../base/arrays.js"
import type { Row } from "../../formats/writers/tidy.js"
import type { Graph } from "../../graph/graph.js"
import { compareNames, nameOf } from "../../graph/names.js"
import type { Store } from "../../tables/store.js"
import type { LoadSums, Loads } from "./loads.js"

const BUSIEST = 10

export interface Load {
  /** Through the tables. */
  readonly load: number
  /** If every packet took a shortest path. */
  readonly shortestLoad: number
}

type Spread = { readonly mean: number; readonly max: number }

export interface LoadFigures {
  /** How many there are, loaded or not. `load` and `shortestLoad` are over them all. */
  readonly links: number
  readonly load: Spread
  readonly shortestLoad: Spread
  readonly busiestLinks: ReadonlyArray<{ readonly from: string; readonly to: string } & Load>
  /** A node's load is what it receives and passes on. */
  readonly busiestNodes: ReadonlyArray<{ readonly node: string; readonly landmark: boolean } & Load>
  /** The mean load of a node. */
  readonly meanNode: Load
  /** How many landmarks there are and their mean load; null unless the scheme has one level of them. */
  readonly landmarks: ({ readonly count: number } & Load) | null
}

/** A link is an arc or, unless `eachWay`, an undirected graph's edge, which the arc from its lower node stands for. */
export class Links {
  readonly arcs: Uint32Array
  private readonly tail: Uint32Array
  private readonly merged: boolean

  constructor(
    private readonly graph: Graph,
    eachWay: boolean,
  ) {
    const { nodeCount, firstArc, head } = graph
    this.merged = !eachWay && !graph.directed
    this.tail = new Uint32Array(head.length)
    for (let node = 0; node < nodeCount; node++) this.tail.fill(node, firstArc[node], firstArc[node + 1])
    this.arcs = sequence(0, head.length).filter((arc) => this.slotOf(arc) === arc)
  }

  /** Where the load of a slot is counted. */
  readonly slotOf = (slot: number): number => {
    const { firstArc, head, reversePort } = this.graph
    return this.merged && slot < head.length && head[slot] < this.tail[slot]
      ? firstArc[head[slot]] + reversePort[slot]
      : slot
  }

  /** An edge's ends are in the order of their names. */
  ends(arc: number): [from: string, to: string] {
    const { names, head } = this.graph
    const [from, to] = [nameOf(names, this.tail[arc]), nameOf(names, head[arc])]
    return this.merged && compareNames(names, this.tail[arc], names, head[arc]) > 0 ? [to, from] : [from, to]
  }

  *allRows({ load, shortestLoad }: LoadSums): Generator<Row> {
    for (const arc of this.arcs) yield [...this.ends(arc), load[arc], shortestLoad[arc]]
  }

  *loadedRows({ slots, load, shortestLoad }: Loads, cells: Row): Generator<Row> {
    for (let at = 0; slots[at] < this.tail.length; at++)
      yield [...this.ends(slots[at]), load[at], shortestLoad[at], ...cells]
  }
}

export function loadFigures(store: Store, links: Links, sums: LoadSums): LoadFigures {
  const { names, head, nodeCount } = store.graph
  const nodeSlot = (node: number): number => head.length + node
  const nodes = sequence(head.length, head.length + nodeCount)
  const landmarks = new Set(store.legend().landmark?.node)
  const loadAt = (slot: number): Load => ({ load: sums.load[slot], shortestLoad: sums.shortestLoad[slot] })
  const meanOf = (slots: Uint32Array): Load => ({
    load: spread(sums.load, slots).mean,
    shortestLoad: spread(sums.shortestLoad, slots).mean,
  })
  return {
    links: links.arcs.length,
    load: spread(sums.load, links.arcs),
    shortestLoad: spread(sums.shortestLoad, links.arcs),
    busiestLinks: busiest(sums.load, links.arcs).map((arc) => {
      const [from, to] = links.ends(arc)
      return { from, to, ...loadAt(arc) }
    }),
    busiestNodes: busiest(sums.load, nodes).map((slot) => ({
      node: nameOf(names, slot - head.length),
      landmark: landmarks.has(slot - head.length),
      ...loadAt(slot),
    })),
    meanNode: meanOf(nodes),
    landmarks: landmarks.size > 0 ? { count: landmarks.size, ...meanOf(Uint32Array.from(landmarks, nodeSlot)) } : null,
  }
}

function spread(loads: Float64Array, slots: Uint32Array): Spread {
  let [sum, max] = [0, 0]
  for (const slot of slots) {
    sum += loads[slot]
    max = Math.max(max, loads[slot])
  }
  return { mean: sum / Math.max(1, slots.length), max }
}

function busiest(loads: Float64Array, slots: Uint32Array): number[] {
  let best: number[] = []
  for (const slot of slots) {
    if (loads[slot] > (loads[best[BUSIEST - 1]] ?? 0))
      best = [...best, slot].sort((a, b) => loads[b] - loads[a]).slice(0, BUSIEST)
  }
  return best
}
