/** Sends packets to one target at a time, and judges each against the exact distance. */
import { type Random, randomBelow } from "../base/random.js"
import { degree, reachableFrom } from "../graph/graph.js"
import { nameOf } from "../graph/names.js"
import { Search } from "../metric/search.js"
import type { Network } from "./network.js"
import { FAILURES_KEPT, type Tally } from "./tally.js"

/** Lengths are exact, but a promise such as 1 + ε is a rounded number. */
const ROUNDING = 1 + 1e-12

export class Trials {
  private readonly search: Search

  constructor(private readonly network: Network) {
    this.search = new Search(network.store.graph)
  }

  /** From every other node. */
  fromAll(target: number, tally: Tally): void {
    const send = this.aimAt(target, tally)
    for (let source = 0; source < this.search.graph.nodeCount; source++) if (source !== target) send(source, "uniform")
  }

  /** From `count` nodes of a random target's component, every second one near it; and from one outside it. */
  fromSample(random: Random, count: number, tally: Tally): void {
    const { graph } = this.search
    // Components come largest first, so the nodes that have an edge are the lowest.
    let linked = graph.nodeCount
    while (degree(graph, linked - 1) === 0) linked--
    const target = randomBelow(random, linked)
    const send = this.aimAt(target, tally)
    const { settled, count: size } = this.search
    for (let trial = 0; trial < count; trial++) {
      // Stretch is worst between close nodes: draw their rank by distance evenly on a logarithmic scale.
      if (trial % 2 === 1) send(settled[Math.floor(size ** random())], "near")
      else send(settled[1 + randomBelow(random, size - 1)], "uniform")
    }
    if (size < graph.nodeCount) {
      send(
        (reachableFrom(graph, target).end + randomBelow(random, graph.nodeCount - size)) % graph.nodeCount,
        "uniform",
      )
    }
  }

  private aimAt(target: number, tally: Tally): (source: number, sample: "uniform" | "near") => void {
    const { network } = this
    const { distance } = this.search.run(target)
    const address = network.store.address(target)
    const name = (node: number): string => nameOf(network.store.graph.names, node)
    const fail = (source: number, problem: string): void => {
      if (tally.failed++ < FAILURES_KEPT) tally.failures.push({ from: name(source), to: name(target), problem })
    }
    tally.maxAddressBytes = Math.max(tally.maxAddressBytes, address.length)
    return (source, sample) => {
      const { outcome, node, length, maxHeaderBytes } = network.send(source, address)
      tally.maxHeaderBytes = Math.max(tally.maxHeaderBytes, maxHeaderBytes)
      if (distance[source] === Infinity) {
        tally.disconnected++
        if (outcome !== "Unreachable") fail(source, "no path exists, but the packet was not turned away")
        return
      }
      tally.pairs++
      if (outcome !== "Deliver" || node !== target) {
        fail(source, `the packet ${outcome === "Lost" ? "loops" : "stopped"} at ${name(node)}`)
        return
      }
      const stretch = length / distance[source]
      const bound = network.store.stretchBound(source)
      if (stretch > bound * ROUNDING) fail(source, `stretch ${stretch} is above the promised ${bound}`)
      record(tally, sample, stretch)
    }
  }
}

function record(tally: Tally, sample: "uniform" | "near", stretch: number): void {
  tally.delivered++
  tally.maxStretch = Math.max(tally.maxStretch, stretch)
  tally[sample].count++
  tally[sample].sum += stretch
  if (sample === "near") return
  const bin = Math.ceil(100 * stretch - 1e-9)
  tally.histogram.set(bin, (tally.histogram.get(bin) ?? 0) + 1)
}
