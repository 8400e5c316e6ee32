/** How a new version of a network takes over the numbers and ports of the one before. */
import { Growable, NONE } from "../base/arrays.js"
import { UsageError } from "../base/errors.js"
import type { Matching } from "./changes.js"
import type { Graph, Identities } from "./graph.js"
import { arcBehind, arcTo, numberOf, portCount } from "./lasting.js"

export const inherit = (old: Graph, graph: Graph, matching: Matching): Identities => ({
  ...inheritNumbers(old, graph, matching),
  ...inheritPorts(old, graph, matching),
})

/** New nodes get new numbers in the graph's own order, so that those that are close get close ones. */
function inheritNumbers(
  old: Graph,
  { nodeCount }: Graph,
  { was, now }: Matching,
): Pick<Identities, "number" | "byNumber" | "nextNumber"> {
  const number = new Uint32Array(nodeCount)
  const byNumber = new Uint32Array(nodeCount)
  let count = 0
  for (let at = 0; at < old.nodeCount; at++) {
    const oldNode = old.lasting ? old.lasting.byNumber[at] : at
    if (now[oldNode] === NONE) continue
    number[now[oldNode]] = numberOf(old, oldNode)
    byNumber[count++] = now[oldNode]
  }
  let nextNumber = old.lasting?.nextNumber ?? old.nodeCount
  for (let node = 0; node < nodeCount; node++) {
    if (was[node] !== NONE) continue
    number[node] = nextNumber++
    byNumber[count++] = node
  }
  if (nextNumber < NONE) return { number, byNumber, nextNumber }
  throw new UsageError({
    message: "The chain of rebuilds has used up its node numbers.",
    remedy: "Build once without --previous, and ship all tables and addresses.",
  })
}

/** A new link takes the lowest port that was vacant before. One that is lost now stays vacant for this version. */
function inheritPorts(old: Graph, graph: Graph, { was, now }: Matching): Pick<Identities, "firstPort" | "arc"> {
  const firstPort = new Uint32Array(graph.nodeCount + 1)
  const arcs = new Growable(Uint32Array, graph.head.length)
  const hasPort = new Uint8Array(graph.head.length)
  for (let node = 0; node < graph.nodeCount; firstPort[++node] = arcs.length) {
    const oldNode = was[node]
    const oldPorts = oldNode === NONE ? 0 : portCount(old, oldNode)
    for (let port = 0; port < oldPorts; port++) {
      const oldArc = arcBehind(old, oldNode, port)
      const arc = oldArc === NONE ? NONE : arcTo(graph, node, now[old.head[oldArc]])
      if (arc !== NONE) hasPort[arc] = 1
      arcs.push(arc)
    }
    for (let arc = graph.firstArc[node], port = 0; arc < graph.firstArc[node + 1]; arc++) {
      if (hasPort[arc]) continue
      while (port < oldPorts && arcBehind(old, oldNode, port) !== NONE) port++
      if (port < oldPorts) arcs.values[firstPort[node] + port++] = arc
      else arcs.push(arc)
    }
  }
  return { firstPort, arc: arcs.view() }
}
