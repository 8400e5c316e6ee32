/** What some flows put on each arc and node, through the tables and along shortest paths. */
import { Growable } from "../../base/arrays.js"
import { arcsOf } from "../../graph/directions.js"
import { distanceRows } from "../../metric/search/distance-rows.js"
import type { Elimination } from "../../metric/search/elimination.js"
import { checkArrival, type Network } from "../network.js"

/** Amounts between different nodes of one component. Those with one target follow one another. */
export type Flows = { readonly sources: Uint32Array; readonly targets: Uint32Array; readonly amounts: Float64Array }

/** Of the slots that carry any. A slot is an arc, or the number of arcs plus a node, which carries what it passes on. */
export type Loads = { readonly slots: Uint32Array; readonly load: Float64Array; readonly shortestLoad: Float64Array }

export class LoadSums {
  readonly load: Float64Array
  readonly shortestLoad: Float64Array
  private readonly used = new Growable(Uint32Array)

  constructor(slots: number) {
    this.load = new Float64Array(slots)
    this.shortestLoad = new Float64Array(slots)
  }

  /** One of the two is positive. */
  add(slot: number, load: number, shortestLoad: number): void {
    if (this.load[slot] === 0 && this.shortestLoad[slot] === 0) this.used.push(slot)
    this.load[slot] += load
    this.shortestLoad[slot] += shortestLoad
  }

  addAll({ slots, load, shortestLoad }: Loads, slotOf = (slot: number): number => slot): void {
    for (let at = 0; at < slots.length; at++) this.add(slotOf(slots[at]), load[at], shortestLoad[at])
  }

  /** Gives the sums, and starts again from none. */
  take(): Loads {
    const slots = this.used.view().slice().sort()
    const [load, shortestLoad] = [this.load, this.shortestLoad].map((sums) => {
      const taken = new Float64Array(slots.length)
      for (let at = 0; at < slots.length; at++) {
        taken[at] = sums[slots[at]]
        sums[slots[at]] = 0
      }
      return taken
    })
    this.used.length = 0
    return { slots, load, shortestLoad }
  }
}

/** Of several shortest paths it takes the lowest port at each node, as the scheme `shortest-path` does. */
export function loadFinder(network: Network, elimination: Elimination): (flows: Flows) => Loads {
  const { store } = network
  const { graph } = store
  const { firstArc, head, weight } = arcsOf(graph, "outward")
  const sums = new LoadSums(head.length + graph.nodeCount)
  const found = distanceRows(graph, elimination, "inward")
  const { lanes, rankOf, rows } = found

  function byTables(source: number, target: number, address: Uint8Array, amount: number): void {
    let passed = -1
    const trip = network.send(source, address, (node, _, arc) => {
      if (passed >= 0) sums.add(head.length + passed, amount, 0)
      sums.add(arc, amount, 0)
      passed = node
    })
    checkArrival(graph, source, target, trip)
  }

  function byShortestPath(source: number, target: number, lane: number, amount: number): void {
    for (let node = source; node !== target; ) {
      const left = rows[lanes * rankOf[node] + lane]
      let arc = firstArc[node]
      while (rows[lanes * rankOf[head[arc]] + lane] + weight[arc] !== left) arc++
      sums.add(arc, 0, amount)
      node = head[arc]
      if (node !== target) sums.add(head.length + node, 0, amount)
    }
  }

  return ({ sources, targets, amounts }) => {
    const distinct = [...new Set(targets)]
    for (let first = 0, at = 0; first < distinct.length; first += lanes) {
      const some = distinct.slice(first, first + lanes)
      found.run(some.map((target) => Uint32Array.of(target)))
      some.forEach((target, lane) => {
        for (const address = store.address(target); targets[at] === target; at++) {
          byTables(sources[at], target, address, amounts[at])
          byShortestPath(sources[at], target, lane, amounts[at])
        }
      })
    }
    return sums.take()
  }
}
