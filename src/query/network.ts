/** A network of routers, each made from one node's stored bytes, and the packets that travel through it. */

import { NONE } from "../base/arrays.js"
import { NodeCache } from "../base/cache.js"
import { DamagedError, quote } from "../base/errors.js"
import { componentOf, type Graph } from "../graph/graph.js"
import { arcBehind } from "../graph/lasting.js"
import { nameOf } from "../graph/names.js"
import { PairDistance } from "../metric/search/pair-distance.js"
import { openRouter } from "../schemes/routers.js"
import { malformed, sameBytes } from "../tables/codecs/bytes.js"
import type { Router, Step } from "../tables/router.js"
import type { Store } from "../tables/store.js"

const ROUTER_CACHE_BYTES = 256 << 20
/** What an open router takes besides its table's bytes. */
const ROUTER_OVERHEAD = 700

export interface Trip {
  /** "Lost" is a packet that was still travelling after any route must have ended. */
  readonly outcome: "Deliver" | "Unreachable" | "Lost"
  /** Where it ended. */
  readonly node: number
  /** In the graph's integer units. */
  readonly length: number
  /** The same without the units that stand for zero weights. */
  readonly ownLength: number
  readonly hops: number
  /** The last header that it carried. */
  readonly header: Uint8Array
  readonly maxHeaderBytes: number
}

/** Sees each hop: the node that the packet reaches, the header that it carries there, and the arc that it took. */
export type HopListener = (node: number, header: Uint8Array, arc: number) => void

export class Network {
  private readonly routers: NodeCache<Router>
  private pairs: PairDistance | undefined

  constructor(
    readonly store: Store,
    cacheBytes = ROUTER_CACHE_BYTES,
  ) {
    const costOf = (node: number): number => 2 * store.tables.fact("tableBytes", node) + ROUTER_OVERHEAD
    this.routers = new NodeCache(store.graph.nodeCount, cacheBytes, (node) => openRouter(store.table(node)), costOf)
  }

  router(node: number): Router {
    return this.routers.get(node)
  }

  /** The exact distance in the graph's integer units; Infinity between components. */
  shortest(source: number, target: number): number {
    this.pairs ??= new PairDistance(this.store.graph)
    return this.pairs.between(source, target)
  }

  send(source: number, address: Uint8Array, onHop?: HopListener): Trip {
    return this.travel(source, address, this.router(source).send(address), onHop)
  }

  /** A later packet, which starts with the header from a handshake. */
  sendWithHeader(source: number, header: Uint8Array, onHop?: HopListener): Trip {
    return this.travel(source, header, this.router(source).forward(header), onHop)
  }

  private travel(source: number, given: Uint8Array, first: Step, onHop: HopListener | undefined): Trip {
    const { graph } = this.store
    const { head, weight, nodeCount, grain = 1 } = graph
    const mostHops = 1000 + 50 * nodeCount
    let node = source
    let header = given
    let length = 0
    let ownLength = 0
    let maxHeaderBytes = 0
    let hops = 0
    let step = first
    let mark = { node: -1, header }
    for (; step._tag === "Forward" && hops < mostHops; hops++) {
      const arc = arcBehind(graph, node, step.port)
      if (arc === NONE) throw malformed(`it leads to port ${step.port}, which is vacant`)
      node = head[arc]
      length += weight[arc]
      if (weight[arc] >= grain) ownLength += weight[arc]
      header = step.header
      maxHeaderBytes = Math.max(maxHeaderBytes, header.length)
      // Routers keep no state, so a packet that is back at a node with the same header will circle for ever (Brent).
      if (node === mark.node && sameBytes(header, mark.header)) break
      if (hops >= 64 && (hops & (hops - 1)) === 0) mark = { node, header }
      onHop?.(node, header, arc)
      step = this.router(node).forward(header)
    }
    const outcome = step._tag === "Forward" ? "Lost" : step._tag
    return { outcome, node, length, ownLength, hops, header, maxHeaderBytes }
  }
}

/** Throws unless the trip ended at its target, or was turned away from one in another component. */
export function checkArrival(graph: Graph, source: number, target: number, { outcome, node }: Trip): void {
  const reachable = componentOf(graph, source) === componentOf(graph, target)
  if (reachable ? outcome === "Deliver" && node === target : outcome === "Unreachable") return
  const [from, to, at] = [source, target, node].map((each) => quote(nameOf(graph.names, each)))
  throw new DamagedError({
    message: `The packet from ${from} to ${to} went astray at ${at}.`,
    remedy: "Run `hopwise verify` on the directory.",
  })
}
