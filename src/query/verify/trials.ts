/** Sends packets to one target at a time, and judges each against the exact distance. In a directed graph, its reply too. */
import { sequence } from "../../base/arrays.js"
import { type Random, randomBelow } from "../../base/random.js"
import { degree, reachableFrom, stretchOf } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Network } from "../network.js"
import { FAILURES_KEPT, type Tally } from "./tally.js"

/** Lengths are exact, but a promise such as 1 + ε is a rounded number. */
const ROUNDING = 1 + 1e-12

type Sample = "uniform" | "near"

interface Pair {
  readonly source: number
  readonly target: number
  /** From the source to the target, and the other way. */
  readonly distance: number
  readonly back: number
}

export class Trials {
  private readonly search: Search
  /** In a directed graph: the distances from the target, where `search` has those to it. */
  private readonly outward: Search | undefined
  /** The nodes with an edge and a finite promise, if others have none: a uniform sample could miss them all. */
  private readonly promised: Uint32Array | undefined

  constructor(private readonly network: Network) {
    const { graph, tables } = network.store
    this.search = new Search(graph, "inward")
    this.outward = graph.directed && new Search(graph)
    const bounds = tables.column("stretchBound")
    if (!bounds.includes(Infinity)) return
    this.promised = sequence(0, graph.nodeCount).filter((node) => bounds[node] < Infinity && degree(graph, node) > 0)
  }

  /** From every other node. */
  fromAll(target: number, tally: Tally): void {
    const { distance } = this.search.run(target)
    const send = this.aimAt(target, tally)
    for (let source = 0; source < distance.length; source++) {
      if (source !== target) send(source, distance[source], "uniform")
    }
  }

  /**
   * From `count` nodes of a random target's component, and from one outside it. Where only some nodes have a promise,
   * half of the packets come from one of those instead.
   */
  fromSample(random: Random, count: number, tally: Tally): void {
    const { graph, distance } = this.search
    const fromPromised = this.promised?.length ? Math.ceil(count / 2) : 0
    if (this.promised?.length) {
      const source = this.promised[randomBelow(random, this.promised.length)]
      this.drawAround(source, random, fromPromised, (target, sample) =>
        this.aimAt(target, tally)(source, distance[target], sample),
      )
    }
    // Components come largest first, so the nodes that are not alone in theirs are the lowest.
    const { componentStart } = graph
    const linked = componentStart.findLast((end, at) => end - componentStart[at - 1] > 1) ?? 0
    const target = randomBelow(random, linked)
    const send = this.aimAt(target, tally)
    this.drawAround(target, random, count - fromPromised, (source, sample) => send(source, distance[source], sample))
    const outside = graph.nodeCount - this.search.count
    if (outside > 0) {
      send((reachableFrom(graph, target).end + randomBelow(random, outside)) % graph.nodeCount, Infinity, "uniform")
    }
  }

  /** Searches from `center`, and draws `count` other nodes of its component, every second one near it. */
  private drawAround(center: number, random: Random, count: number, use: (node: number, sample: Sample) => void): void {
    const { settled, count: size } = this.search.run(center)
    for (let trial = 0; trial < count; trial++) {
      // Stretch is worst between close nodes: draw their rank by distance evenly on a logarithmic scale.
      if (trial % 2 === 1) use(settled[Math.floor(size ** random())], "near")
      else use(settled[1 + randomBelow(random, size - 1)], "uniform")
    }
  }

  private aimAt(target: number, tally: Tally): (source: number, distance: number, sample: Sample) => void {
    const { store } = this.network
    const address = store.address(target)
    const back = this.outward?.run(target).distance
    tally.maxAddressBytes = Math.max(tally.maxAddressBytes, address.length)
    return (source, distance, sample) => {
      if (distance === Infinity) tally.disconnected++
      else tally.pairs++
      const length = this.judge({ source, target, distance, back: back?.[source] ?? distance }, address, tally)
      if (length === Infinity) return
      tally.delivered++
      if (store.stretchBound(source) === Infinity) return
      record(tally, sample, stretchOf(store.graph, length, distance))
      if (!back) return
      const reply = { source: target, target: source, distance: back[source], back: distance }
      const roundTrip = length + this.judge(reply, store.address(source), tally)
      const stretch = stretchOf(store.graph, roundTrip, distance + back[source])
      if (stretch === Infinity) return
      tally.roundTrip.max = Math.max(tally.roundTrip.max, stretch)
      if (sample === "uniform") tally.roundTrip.sum += stretch
    }
  }

  /** Sends a packet and notes any failure. Returns the own length of its route; Infinity if it was not delivered. */
  private judge({ source, target, distance, back }: Pair, address: Uint8Array, tally: Tally): number {
    const { network } = this
    const name = (node: number): string => nameOf(network.store.graph.names, node)
    const fail = (problem: string): void => {
      if (tally.failed++ < FAILURES_KEPT) tally.failures.push({ from: name(source), to: name(target), problem })
    }
    const { outcome, node, length, ownLength, maxHeaderBytes } = network.send(source, address)
    tally.maxHeaderBytes = Math.max(tally.maxHeaderBytes, maxHeaderBytes)
    if (distance === Infinity) {
      if (outcome !== "Unreachable") fail("no path exists, but the packet was not turned away")
      return Infinity
    }
    if (outcome !== "Deliver" || node !== target) {
      fail(`the packet ${outcome === "Lost" ? "loops" : "stopped"} at ${name(node)}`)
      return Infinity
    }
    const bound = network.store.stretchBound(source)
    const allowed = back === distance ? bound : 1 + ((bound - 1) / 2) * (1 + back / distance)
    if (length / distance > allowed * ROUNDING) fail(`stretch ${length / distance} is above the promised ${allowed}`)
    return ownLength
  }
}

function record(tally: Tally, sample: Sample, stretch: number): void {
  tally.maxStretch = Math.max(tally.maxStretch, stretch)
  tally[sample].count++
  tally[sample].sum += stretch
  if (sample === "near") return
  const bin = Math.ceil(100 * stretch - 1e-9)
  tally.histogram.set(bin, (tally.histogram.get(bin) ?? 0) + 1)
}
