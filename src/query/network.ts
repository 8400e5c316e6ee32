/** A network of routers, each made from one node's stored bytes, and the packets that travel through it. */

import { NONE } from "../base/arrays.js"
import { BoundedCache } from "../base/cache.js"
import { arcBehind } from "../graph/lasting.js"
import { openRouter } from "../schemes/routers.js"
import { malformed, sameBytes } from "../tables/codecs/bytes.js"
import type { Router, Step } from "../tables/router.js"
import type { Store } from "../tables/store.js"

const ROUTER_CACHE_BYTES = 96 << 20
/** What an open router takes besides its table's bytes. */
const ROUTER_OVERHEAD = 1500

export interface Trip {
  /** "Lost" is a packet that was still travelling after any route must have ended. */
  readonly outcome: "Deliver" | "Unreachable" | "Lost"
  /** Where it ended. */
  readonly node: number
  /** In the graph's integer units. */
  readonly length: number
  readonly hops: number
  /** The last header that it carried. */
  readonly header: Uint8Array
  readonly maxHeaderBytes: number
}

/** Sees each hop: the node that the packet reaches, and the header that it carries there. */
export type HopListener = (node: number, header: Uint8Array) => void

export class Network {
  private readonly routers = new BoundedCache<number, Router>(ROUTER_CACHE_BYTES)

  constructor(readonly store: Store) {}

  router(node: number): Router {
    const known = this.routers.get(node)
    if (known) return known
    const cost = 2 * this.store.tables.fact("tableBytes", node) + ROUTER_OVERHEAD
    return this.routers.add(node, openRouter(this.store.table(node)), cost)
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
    const { head, weight, nodeCount } = graph
    const mostHops = 1000 + 50 * nodeCount
    let node = source
    let header = given
    let length = 0
    let maxHeaderBytes = 0
    let hops = 0
    let step = first
    let mark = { node: -1, header }
    for (; step._tag === "Forward" && hops < mostHops; hops++) {
      const arc = arcBehind(graph, node, step.port)
      if (arc === NONE) throw malformed(`it leads to port ${step.port}, which is vacant`)
      node = head[arc]
      length += weight[arc]
      header = step.header
      maxHeaderBytes = Math.max(maxHeaderBytes, header.length)
      // Routers keep no state, so a packet that is back at a node with the same header will circle for ever (Brent).
      if (node === mark.node && sameBytes(header, mark.header)) break
      if (hops >= 64 && (hops & (hops - 1)) === 0) mark = { node, header }
      onHop?.(node, header)
      step = this.router(node).forward(header)
    }
    return { outcome: step._tag === "Forward" ? "Lost" : step._tag, node, length, hops, header, maxHeaderBytes }
  }
}
