/**
 * The addresses and interfaces of a network of Linux routers.
 *
 * An address is 32 bits each of a fixed prefix, the landmark, the landmark's port and the node. A table numbers
 * landmarks within its component; a fresh build's are numbered across the graph here, and a rebuild keeps those numbers.
 */

import { NONE } from "../../base/arrays.js"
import { UsageError } from "../../base/errors.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { arcTo, numberOf, portsOfArcs } from "../../graph/lasting.js"
import { directedLandmarkLayout, landmarkLayout, readAddress } from "../../schemes/parts/landmarks/router.js"
import { lastingLayout } from "../../schemes/parts/lasting/router.js"
import { malformed } from "../../tables/codecs/bytes.js"
import { type Keys, placeOfKey } from "../../tables/legend.js"
import type { Store } from "../../tables/store.js"

/** In fd00::/8, which is for private networks. */
const PREFIX = "fd68:7077"

export const field = (value: number): string => `${(value >>> 16).toString(16)}:${(value & 0xffff).toString(16)}`
export const ipv6 = (...fields: number[]): string =>
  [PREFIX, ...fields.map(field)].join(":") + (fields.length < 3 ? "::" : "")

/** One end of a link. */
interface LinkEnd {
  readonly id: number
  readonly device: string
}

/** The link that an arc runs on. A one-way link ends at an interface that is no port. */
export interface Link {
  readonly tail: LinkEnd
  readonly head: LinkEnd
  readonly oneWay: boolean
}

export class NetworkPlan {
  readonly graph: Graph
  readonly landmarks: Keys
  private readonly known: Array<string | undefined>

  constructor(readonly store: Store) {
    refuseOtherLayouts(store)
    this.graph = store.graph
    this.landmarks = store.landmarks()
    this.known = new Array(store.graph.nodeCount).fill(undefined)
  }

  /** The place among all landmarks of the one with this number in the component of `node`. */
  placeOf(node: number, key: number): number {
    const place = placeOfKey(this.landmarks, componentOf(this.graph, node), key)
    if (place < 0) throw malformed(`there is no landmark ${key}`)
    return place
  }

  /** What stands for a landmark in addresses. */
  landmarkId(place: number): number {
    return this.landmarks.id?.[place] ?? place
  }

  address(node: number): string {
    if (this.known[node] !== undefined) return this.known[node]
    const { landmark, port } = readAddress(this.store.address(node))
    this.known[node] = ipv6(this.landmarkId(this.placeOf(node, landmark)), port, numberOf(this.graph, node))
    return this.known[node]
  }

  link(tail: number, arc: number): Link {
    const { graph } = this
    const ports = portsOfArcs(graph)
    const back = arcTo(graph, graph.head[arc], tail)
    const id = numberOf(graph, tail)
    return {
      tail: { id, device: `hw${ports[arc]}` },
      head: { id: numberOf(graph, graph.head[arc]), device: back === NONE ? `hwin${id}` : `hw${ports[back]}` },
      oneWay: back === NONE,
    }
  }

  /** In order of arc. */
  linksFrom(node: number): Link[] {
    const { firstArc } = this.graph
    return Array.from({ length: firstArc[node + 1] - firstArc[node] }, (_, at) => this.link(node, firstArc[node] + at))
  }
}

function refuseOtherLayouts(store: Store): void {
  const { layout } = store.table(0)
  if ([landmarkLayout, directedLandmarkLayout, lastingLayout].some(({ code }) => code === layout)) return
  const { scheme, params, addressing } = store.manifest
  const reason =
    addressing === "name"
      ? "its routers look names up and rewrite the header on the way"
      : "its routers don't decide by prefixes of a (landmark, port, node) address"
  throw new UsageError({
    message: `A kernel forwards by the longest prefix of a fixed IPv6 address, so it can't run ${scheme}${"k" in params ? ` with k=${params.k}` : ""}: ${reason}.`,
    remedy: "Build with thorup-zwick at k=2 or with cowen, or export --to node for routers that use hopwise/forward.",
  })
}
