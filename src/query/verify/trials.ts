/** Sends packets to one target at a time, and judges each against the exact distance. */
import { sequence } from "../../base/arrays.js"
import { type Random, randomBelow } from "../../base/random.js"
import { degree, reachableFrom } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Network } from "../network.js"
import { FAILURES_KEPT, type Tally } from "./tally.js"

/** Lengths are exact, but a promise such as 1 + ε is a rounded number. */
const ROUNDING = 1 + 1e-12

type Sample = "uniform" | "near"

export class Trials {
  private readonly search: Search
  /** The nodes with an edge and a finite promise, if others have none: a uniform sample could miss them all. */
  private readonly promised: Uint32Array | undefined

  constructor(private readonly network: Network) {
    const { graph, tables } = network.store
    this.search = new Search(graph)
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
    // Components come largest first, so the nodes that have an edge are the lowest.
    let linked = graph.nodeCount
    while (degree(graph, linked - 1) === 0) linked--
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
    const { network } = this
    const address = network.store.address(target)
    const name = (node: number): string => nameOf(network.store.graph.names, node)
    const fail = (source: number, problem: string): void => {
      if (tally.failed++ < FAILURES_KEPT) tally.failures.push({ from: name(source), to: name(target), problem })
    }
    tally.maxAddressBytes = Math.max(tally.maxAddressBytes, address.length)
    return (source, distance, sample) => {
      const { outcome, node, length, maxHeaderBytes } = network.send(source, address)
      tally.maxHeaderBytes = Math.max(tally.maxHeaderBytes, maxHeaderBytes)
      if (distance === Infinity) {
        tally.disconnected++
        if (outcome !== "Unreachable") fail(source, "no path exists, but the packet was not turned away")
        return
      }
      tally.pairs++
      if (outcome !== "Deliver" || node !== target) {
        fail(source, `the packet ${outcome === "Lost" ? "loops" : "stopped"} at ${name(node)}`)
        return
      }
      const stretch = length / distance
      const bound = network.store.stretchBound(source)
      if (stretch > bound * ROUNDING) fail(source, `stretch ${stretch} is above the promised ${bound}`)
      tally.delivered++
      if (bound < Infinity) record(tally, sample, stretch)
    }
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
