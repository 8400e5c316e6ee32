/**
 * The overlay variant of a scheme (Gupta, Maggs and Zhou, §4.2): a network below carries the packet, so only the nodes
 * that choose anew matter, and a table names those in place of ports.
 */
import { NONE } from "../base/arrays.js"
import { BoundedCache } from "../base/cache.js"
import { UsageError } from "../base/errors.js"
import { arcBehind } from "../graph/lasting.js"
import { nameOf } from "../graph/names.js"
import { headerInto } from "../schemes/gupta-maggs-zhou/router.js"
import { layoutOf } from "../schemes/routers.js"
import { malformed } from "../tables/codecs/bytes.js"
import type { Layout } from "../tables/router.js"
import type { Store } from "../tables/store.js"
import { storedEntries } from "./entries.js"
import { Network } from "./network.js"

/** Which goal a header is heading for. A UsageError if the scheme has no overlay, with `otherwise` as one way out. */
export function requireOverlay(store: Store, otherwise: string): NonNullable<Layout["waypoint"]> {
  const { waypoint } = layoutOf(store.table(0))
  if (waypoint) return waypoint
  throw new UsageError({
    message: `The scheme ${store.manifest.scheme} has no overlay variant.`,
    remedy: `${otherwise}, or build with --scheme gupta-maggs-zhou.`,
  })
}

/** The source, and the node at which the packet reaches each intermediate goal; null if it does not arrive. */
export function waypoints(network: Network, source: number, target: number): string[] | null {
  const { store } = network
  const waypoint = requireOverlay(store, "Route without --overlay")
  const nodes = [source]
  let goal: number | undefined
  const { outcome } = network.send(source, store.address(target), (node, header) => {
    if (waypoint(header) === goal) nodes.pop()
    goal = waypoint(header)
    nodes.push(node)
  })
  return outcome === "Deliver" ? nodes.map((node) => nameOf(store.graph.names, node)) : null
}

export interface OverlayEntry {
  readonly kind: string
  readonly key: number
  /** The cluster's nearest node: the paper's close_x(C′). */
  readonly next: number
}

const ROUTER_CACHE_BYTES = 64 << 20
const REMEMBERED_WAYS = 1 << 19

/** Finds the overlay's tables by following the stored ports. Near nodes share most of their ways, so ask in order. */
export class OverlayTables {
  private readonly network: Network
  /** By a cluster's key and a node: where the way from the node enters the cluster. */
  private readonly known = new BoundedCache<number, number>(REMEMBERED_WAYS)

  constructor(private readonly store: Store) {
    this.network = new Network(store, ROUTER_CACHE_BYTES)
  }

  /** One for each cluster that a packet may set out for. Nothing passes through an overlay, so it needs no others. */
  *entries(node: number): Generator<OverlayEntry> {
    for (const { kind, key, port, detail } of storedEntries(this.store, node)) {
      if (port === undefined || detail?.valid === 0) continue
      yield { kind, key: Number(key), next: this.entryPoint(node, Number(key)) }
    }
  }

  private entryPoint(source: number, cluster: number): number {
    const { graph } = this.store
    const header = headerInto(cluster)
    const first = cluster * graph.nodeCount
    const way: number[] = []
    let node = source
    let end = this.known.get(first + node)
    while (end === undefined) {
      way.push(node)
      const step = this.network.router(node).forward(header)
      if (step._tag !== "Forward") end = node
      else {
        const arc = arcBehind(graph, node, step.port)
        if (arc === NONE || way.length > graph.nodeCount) throw malformed(`no way leads into cluster ${cluster}`)
        node = graph.head[arc]
        end = this.known.get(first + node)
      }
    }
    for (const passed of way) this.known.add(first + passed, end)
    return end
  }
}
