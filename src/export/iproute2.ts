/**
 * Landmark tables as Linux routes.
 *
 * An address is 32 bits each of a fixed prefix, the landmark, the landmark's port and the node. The three rules of
 * landmark routing are then longest-prefix matches: a /128 for a cluster member, a /96 for each port at the landmark
 * itself, and a /64 for every other landmark. A table numbers landmarks within its component; here they are numbered
 * across the graph, so that an address in another component matches no route.
 *
 * A one-way link ends at an interface that is no port. Nothing can answer neighbour discovery across it, so that
 * interface gets a known hardware address, and the sender a permanent entry for it.
 */

import { quote, UsageError } from "../base/errors.js"
import { csvLine } from "../formats/writers/text-formats.js"
import { componentOf, degree, type Graph, isOneWay, neighbor, portTo } from "../graph/graph.js"
import { nameOf } from "../graph/names.js"
import { storedEntries } from "../query/entries.js"
import { directedLandmarkLayout, landmarkLayout, readLandmarkAddress } from "../schemes/parts/landmarks/router.js"
import { ByteReader } from "../tables/codecs/bytes.js"
import type { Store } from "../tables/store.js"
import { damaged } from "../tables/stored-file.js"
import type { FolderFile } from "./folder.js"
import { filePerNode, listing } from "./node-files.js"

/** In fd00::/8, which is for private networks. */
const PREFIX = "fd68:7077"

const field = (value: number): string => `${(value >>> 16).toString(16)}:${(value & 0xffff).toString(16)}`
const ipv6 = (...fields: number[]): string => [PREFIX, ...fields.map(field)].join(":") + (fields.length < 3 ? "::" : "")
/** fe80:: itself is the anycast address of a link's routers. */
const linkLocal = (node: number): string => `fe80::${field(node + 1)}`
const device = (port: number): string => `hw${port}`
/** Where the one-way link from `tail` comes in. */
const inlet = (tail: number): string => `hwin${tail}`
/** A locally administered one. */
const hardware = (node: number): string => `02:68${node.toString(16).padStart(8, "0").replace(/../g, ":$&")}`

export function kernelFiles(store: Store, raw: boolean): FolderFile[] {
  refuseOtherLayouts(store)
  const plan = new AddressPlan(store)
  const senders = oneWaySenders(store.graph)
  const columns = `id,interface,peer_id,peer_interface${store.graph.directed ? ",one_way" : ""}\n`
  const path = (node: number): string => `routes/${node}.batch`
  const planLine = (node: number): string =>
    csvLine([nameOf(store.graph.names, node), node, plan.address(node), path(node)], raw)
  return [
    ...filePerNode(store, path, (node) => batchFile(store, plan, node, senders.get(node))),
    listing(store, "links.csv", columns, (node) => linkLines(store, node)),
    listing(store, "plan.csv", "node,id,address,file\n", planLine),
  ]
}

function refuseOtherLayouts(store: Store): void {
  if ([landmarkLayout.code, directedLandmarkLayout.code].includes(store.table(0).layout)) return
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

class AddressPlan {
  private readonly first: Uint32Array
  private readonly known: Array<string | undefined>

  constructor(private readonly store: Store) {
    const { landmark } = store.legend()
    if (!landmark) throw damaged(store.dir, "manifest.json", "it lists no landmarks")
    this.first = landmark.first
    this.known = new Array(store.graph.nodeCount).fill(undefined)
  }

  /** The number across the graph of a landmark in the component of `node`. */
  landmark(node: number, number: number): number {
    return this.first[componentOf(this.store.graph, node)] + number
  }

  address(node: number): string {
    if (this.known[node] !== undefined) return this.known[node]
    const { landmark, port } = readLandmarkAddress(new ByteReader(this.store.address(node)))
    this.known[node] = ipv6(this.landmark(node, landmark), port, node)
    return this.known[node]
  }
}

/** For each node that has any, the tails of the one-way links that end at it. */
function oneWaySenders(graph: Graph): Map<number, number[]> {
  const senders = new Map<number, number[]>()
  for (let tail = 0; graph.directed && tail < graph.nodeCount; tail++) {
    for (const head of graph.head.subarray(graph.firstArc[tail], graph.firstArc[tail + 1])) {
      if (isOneWay(graph, tail, head)) senders.get(head)?.push(tail) ?? senders.set(head, [tail])
    }
  }
  return senders
}

/** Every command replaces, so that loading a file twice does no harm. */
function batchFile(store: Store, plan: AddressPlan, node: number, senders: number[] = []): string {
  const { graph } = store
  const ports = Array.from({ length: degree(graph, node) }, (_, port) => port)
  // The usual limit of 64 hops is less than many routes in a road network take.
  const route = (prefix: string, port: number): string =>
    `route replace ${prefix} via ${linkLocal(neighbor(graph, node, port))} dev ${device(port)} hoplimit 255`
  const routes = [...storedEntries(store, node)].flatMap(({ node: member, key, port }) => {
    if (member !== undefined) return route(`${plan.address(member)}/128`, port as number)
    const landmark = plan.landmark(node, key as number)
    if (port !== undefined) return route(`${ipv6(landmark)}/64`, port)
    return ports.map((own) => route(`${ipv6(landmark, own)}/96`, own))
  })
  return [
    `# Node ${node}, named ${quote(nameOf(graph.names, node))}. Load with: ip -6 -batch <this file>`,
    "link set dev lo up",
    `address replace ${plan.address(node)}/128 dev lo`,
    ...ports.flatMap((port) => [
      `link set dev ${device(port)} up`,
      `address replace ${linkLocal(node)}/64 dev ${device(port)} nodad`,
    ]),
    ...ports
      .map((port) => ({ port, head: neighbor(graph, node, port) }))
      .filter(({ head }) => isOneWay(graph, node, head))
      .map(
        ({ port, head }) =>
          `neigh replace ${linkLocal(head)} lladdr ${hardware(head)} dev ${device(port)} nud permanent`,
      ),
    ...senders.flatMap((tail) => [
      `link set dev ${inlet(tail)} address ${hardware(node)}`,
      `link set dev ${inlet(tail)} up`,
    ]),
    `route replace unreachable ${ipv6()}/32`,
    ...routes,
    "",
  ].join("\n")
}

/** Each link once: at its lower end, or at its tail if it is one-way. */
function linkLines({ graph }: Store, node: number): string {
  let lines = ""
  for (let port = 0, arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; port++, arc++) {
    const head = graph.head[arc]
    const back = portTo(graph, head, node)
    if (back >= 0 && head < node) continue
    const cells = [node, device(port), head, back < 0 ? inlet(node) : device(back)]
    lines += `${cells.join()}${graph.directed ? `,${back < 0}` : ""}\n`
  }
  return lines
}
