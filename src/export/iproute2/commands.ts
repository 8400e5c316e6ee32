/**
 * Landmark tables as commands for `ip -batch`. The three rules of landmark routing are longest-prefix matches: a /128
 * for a cluster member, a /96 for each port at the landmark itself, and a /64 for every other landmark.
 *
 * Nothing can answer neighbour discovery across a one-way link, so its far interface gets a known hardware address,
 * and the sender a permanent entry for it.
 */
import { append, NONE } from "../../base/arrays.js"
import { componentOf, isOneWay } from "../../graph/graph.js"
import { arcBehind, numberOf, portCount, portsOfArcs } from "../../graph/lasting.js"
import { storedEntries } from "../../query/entries.js"
import { readAddress } from "../../schemes/parts/landmarks/router.js"
import { field, ipv6, type Link, type NetworkPlan } from "./plan.js"

/** Every command replaces, so that loading a file twice does no harm. */
export interface Command {
  readonly line: string
  /** The link whose interface it needs. What was set on an interface goes when its link is replaced. */
  readonly link?: Link | undefined
  /** What it sets, if that must be removed once no command sets it. */
  readonly sets?: { readonly object: "route" | "address"; readonly which: string }
}

/** fe80:: itself is the anycast address of a link's routers. */
const linkLocal = (id: number): string => `fe80::${field(id + 1)}`
/** A locally administered one. */
const hardware = (id: number): string => `02:68${id.toString(16).padStart(8, "0").replace(/../g, ":$&")}`

/** The usual limit of 64 hops is less than many routes in a road network take. */
const route = (prefix: string, link: Link): Command => ({
  line: `route replace ${prefix} via ${linkLocal(link.head.id)} dev ${link.tail.device} hoplimit 255`,
  link,
  sets: { object: "route", which: prefix },
})

const refuse = (prefix: string): Command => ({
  line: `route replace unreachable ${prefix}`,
  sets: { object: "route", which: prefix },
})

/** A landmark's port, seen from its far end, with the nodes whose addresses name it. */
interface Gate {
  readonly place: number
  readonly port: number
  readonly nodes: number[]
}

export function commandWriter(plan: NetworkPlan): (node: number) => Command[] {
  const inlets = oneWayLinksInto(plan)
  const gates = plan.graph.lasting ? gatesByNode(plan) : undefined
  return (node) => {
    const id = numberOf(plan.graph, node)
    const links = plan.linksFrom(node)
    const own = `${plan.address(node)}/128 dev lo`
    return [
      { line: "link set dev lo up" },
      { line: `address replace ${own}`, sets: { object: "address", which: own } },
      ...links.flatMap((link): Command[] => {
        const which = `${linkLocal(id)}/64 dev ${link.tail.device}`
        return [
          { line: `link set dev ${link.tail.device} up`, link },
          { line: `address replace ${which} nodad`, link, sets: { object: "address", which } },
        ]
      }),
      ...links
        .filter(({ oneWay }) => oneWay)
        .map((link) => ({
          line: `neigh replace ${linkLocal(link.head.id)} lladdr ${hardware(link.head.id)} dev ${link.tail.device} nud permanent`,
          link,
        })),
      ...(inlets.get(node) ?? []).flatMap((link) => [
        { line: `link set dev ${link.head.device} address ${hardware(id)}`, link },
        { line: `link set dev ${link.head.device} up`, link },
      ]),
      refuse(`${ipv6()}/32`),
      ...routes(plan, node, links, gates?.get(node) ?? []),
    ]
  }
}

/**
 * A kernel can't mark a packet as past its landmark. So the node behind a gate, which has a /128 for every current
 * address of the gate, refuses the rest of its /96: an outdated address would go back to the landmark.
 */
function routes(plan: NetworkPlan, node: number, links: Link[], gates: Gate[]): Command[] {
  const { graph } = plan
  const behind = (port: number): Link => links[arcBehind(graph, node, port) - graph.firstArc[node]]
  const held = new Set([node])
  const toLandmark = new Map<number, Link>()
  const stored = [...storedEntries(plan.store, node)].flatMap(({ node: member, key, port }) => {
    if (member !== undefined) {
      held.add(member)
      return route(`${plan.address(member)}/128`, behind(port as number))
    }
    const place = plan.placeOf(node, key as number)
    if (port !== undefined) {
      toLandmark.set(place, behind(port))
      return route(`${ipv6(plan.landmarkId(place))}/64`, behind(port))
    }
    const ports = graph.lasting ? exitPorts(plan, node) : links.map((_, own) => own)
    return ports.map((own) => route(`${ipv6(plan.landmarkId(place), own)}/96`, behind(own)))
  })
  // The landmark's own address is in no cluster, and a node with one exit keeps none.
  const guards = gates.flatMap(({ place, port, nodes }) => [
    ...nodes
      .filter((other) => !held.has(other))
      .map((other) => route(`${plan.address(other)}/128`, toLandmark.get(place) as Link)),
    refuse(`${ipv6(plan.landmarkId(place), port)}/96`),
  ])
  return [...stored, ...guards]
}

const exitPorts = ({ graph }: NetworkPlan, node: number): number[] =>
  Array.from(portsOfArcs(graph).subarray(graph.firstArc[node], graph.firstArc[node + 1])).filter(
    (port) => componentOf(graph, graph.head[arcBehind(graph, node, port)]) === componentOf(graph, node),
  )

function gatesByNode(plan: NetworkPlan): Map<number, Gate[]> {
  const { graph, landmarks, store } = plan
  const [byNode, byArc] = [new Map<number, Gate[]>(), new Map<number, Gate>()]
  landmarks.node.forEach((landmark, place) => {
    for (const port of exitPorts(plan, landmark)) {
      const [arc, gate] = [arcBehind(graph, landmark, port), { place, port, nodes: [] }]
      byArc.set(arc, gate)
      append(byNode, graph.head[arc], gate)
    }
  })
  for (let node = 0; node < graph.nodeCount; node++) {
    const { landmark: key, port } = readAddress(store.address(node))
    const landmark = landmarks.node[plan.placeOf(node, key)]
    byArc.get(port < portCount(graph, landmark) ? arcBehind(graph, landmark, port) : NONE)?.nodes.push(node)
  }
  return byNode
}

function oneWayLinksInto(plan: NetworkPlan): Map<number, Link[]> {
  const { graph } = plan
  const inlets = new Map<number, Link[]>()
  for (let tail = 0; graph.directed && tail < graph.nodeCount; tail++) {
    for (let arc = graph.firstArc[tail]; arc < graph.firstArc[tail + 1]; arc++) {
      if (isOneWay(graph, tail, graph.head[arc])) append(inlets, graph.head[arc], plan.link(tail, arc))
    }
  }
  return inlets
}

const identify = ({ line, link }: Command): string => `${line} ${link ? JSON.stringify(link) : ""}`

/** The lines that turn what one list of commands has set into what another sets: first the new, and then the removals. */
export function update(before: Command[], after: Command[]): string[] {
  const known = new Set(before.map(identify))
  const wanted = new Set(after.map(({ sets }) => sets?.which))
  const devices = new Set(after.map(({ link, sets }) => sets && link?.tail.device))
  // A removal must not fail where the thing has gone with its link, or where the file is loaded again.
  const removals = before.flatMap(({ line, link, sets }) => {
    if (!sets || wanted.has(sets.which)) return []
    if (sets.object === "route") return [refuse(sets.which).line, `route del ${sets.which}`]
    return link && !devices.has(link.tail.device) ? [] : [line, `address del ${sets.which}`]
  })
  return [...after.filter((command) => !known.has(identify(command))).map(({ line }) => line), ...removals]
}
