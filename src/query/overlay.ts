/** The overlay variant of a route: a network below carries the packet, so only the nodes that choose anew matter. */
import { UsageError } from "../base/errors.js"
import { nameOf } from "../graph/names.js"
import { layoutOf } from "../schemes/routers.js"
import type { Network } from "./network.js"

/** The source, and the node at which the packet reaches each intermediate goal; null if it does not arrive. */
export function waypoints(network: Network, source: number, target: number): string[] | null {
  const { store } = network
  const { waypoint } = layoutOf(store.table(source))
  if (!waypoint) {
    throw new UsageError({
      message: `The scheme ${store.manifest.scheme} has no overlay variant.`,
      remedy: "Route without --overlay, or build with --scheme gupta-maggs-zhou.",
    })
  }
  const nodes = [source]
  let goal: number | undefined
  const { outcome } = network.send(source, store.address(target), (node, header) => {
    if (waypoint(header) === goal) nodes.pop()
    goal = waypoint(header)
    nodes.push(node)
  })
  return outcome === "Deliver" ? nodes.map((node) => nameOf(store.graph.names, node)) : null
}
