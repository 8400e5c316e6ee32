/** Pick two nodes, and see the packet's route beside the shortest path. */
import { counted, number } from "../../base/format.js"
import { type Random, randomBelow, randomStream } from "../../base/random.js"
import { componentNodes, type Graph, toUserUnits } from "../../graph/graph.js"
import { findNode, nameOf } from "../../graph/names.js"
import type { BuildData, Drawing, PackedTables, PageData } from "../data.js"
import { card, element, Watched } from "./dom.js"
import { NetworkView } from "./network-view.js"
import { type Path, type Routes, routeFinder, unpack } from "./packets.js"
import { loadField } from "./traffic.js"

type Ends = readonly [source: number | undefined, target: number | undefined]
type Finder = ReturnType<typeof routeFinder>

const TITLE = "Follow a packet"
const PAIRS_TRIED = 60

export async function explorer(
  { drawing: packed, builds }: PageData,
  chosen: Watched<BuildData>,
): Promise<HTMLElement> {
  if (packed === null) {
    return card(
      "explorer",
      TITLE,
      "This network is too large to draw. hopwise route shows the route between any two nodes.",
    )
  }
  const drawing = await unpack<Drawing>(packed)
  const { graph } = drawing
  const random = randomStream("report")
  const finderFor = async ({ tables }: BuildData): Promise<Finder | undefined> =>
    tables === null ? undefined : routeFinder(graph, await unpack<PackedTables>(tables))
  let find = await finderFor(chosen.value)
  const ends = new Watched<Ends>(detour(graph, find, random))

  const canvas = element("div", { id: "network" })
  const view = new NetworkView(canvas, drawing, (node) => {
    const [source, target] = ends.value
    ends.set(source === undefined || target !== undefined ? [node, undefined] : [source, node])
  })
  const outcome = element("div", { id: "outcome", "aria-live": "polite" })
  ends.watch(([source, target]) => {
    const routes = source === undefined || target === undefined ? undefined : find?.(source, target)
    const hint = find
      ? `Pick the ${source === undefined ? "source" : "destination"}.`
      : "These tables are too large for the page."
    outcome.replaceChildren(...(routes ? describe(graph, routes) : [element("p", { class: "empty" }, hint)]))
    view.show({ ends: [source, target], routes })
  })
  chosen.watch(async (build) => {
    const loaded = await finderFor(build)
    if (build !== chosen.value) return
    find = loaded
    outcome.dataset.build = build.dir
    ends.set(ends.value)
  })

  const button = (text: string, next: () => Ends): HTMLElement =>
    Object.assign(element("button", { type: "button" }, text), { onclick: () => ends.set(next()) })
  const panel = element(
    "div",
    { class: "panel" },
    builds.length > 1 && schemeField(builds, chosen),
    loadField(view, chosen),
    element("div", { class: "ends" }, nodeField(graph, ends, 0), nodeField(graph, ends, 1)),
    element(
      "datalist",
      { id: "names" },
      ...Array.from(graph.names.sorted, (node) => element("option", { value: nameOf(graph.names, node) })),
    ),
    element(
      "div",
      { class: "buttons" },
      button("Swap", () => [ends.value[1], ends.value[0]]),
      button("Random pair", () => randomPair(graph, random)),
      button("Find a detour", () => detour(graph, find, random)),
    ),
    outcome,
  )
  const about =
    "Click two nodes, or type their names. Each hop is decided in this page from that node's stored table alone." +
    (graph.directed ? " Grey arrows mark one-way links." : "")
  return card("explorer", TITLE, about, element("div", { class: "split" }, canvas, panel))
}

function randomPair(graph: Graph, random: Random): [number, number] {
  const size = componentNodes(graph, 0).end
  const source = randomBelow(random, size)
  return [source, (source + 1 + randomBelow(random, size - 1)) % size]
}

/** Of a few random pairs, the one whose packet goes farthest out of its way. */
function detour(graph: Graph, find: Finder | undefined, random: Random): Ends {
  const tried = Array.from({ length: PAIRS_TRIED }, () => {
    const pair = randomPair(graph, random)
    const { packet, shortest } = find?.(...pair) ?? {}
    return { pair, extra: packet && shortest ? packet.length - shortest.length : 0 }
  })
  return tried.reduce((best, each) => (each.extra > best.extra ? each : best)).pair
}

function schemeField(builds: PageData["builds"], chosen: Watched<BuildData>): HTMLElement {
  const select = element("select", { id: "scheme" }, ...builds.map(({ label }) => element("option", {}, label)))
  select.addEventListener("change", () => chosen.set(builds[select.selectedIndex]))
  chosen.watch((build) => {
    select.selectedIndex = builds.indexOf(build)
  })
  return element("label", {}, "Scheme", select)
}

function nodeField({ names }: Graph, ends: Watched<Ends>, end: 0 | 1): HTMLElement {
  const input = element("input", { id: end ? "to" : "from", list: "names", autocomplete: "off", spellcheck: "false" })
  let shown: number | undefined
  input.addEventListener("input", () => {
    const node = findNode(names, input.value)
    shown = node < 0 ? undefined : node
    input.setCustomValidity(node < 0 && input.value !== "" ? "No node has this name." : "")
    ends.set(end ? [ends.value[0], shown] : [shown, ends.value[1]])
  })
  ends.watch((now) => {
    // What the user is typing stays as it is.
    if (now[end] === shown) return
    shown = now[end]
    input.value = shown === undefined ? "" : nameOf(names, shown)
    input.setCustomValidity("")
  })
  return element("label", {}, end ? "To" : "From", input)
}

function describe(graph: Graph, { packet, shortest, phases }: Routes): HTMLElement[] {
  if (!shortest)
    return [
      element("p", { class: "empty" }, `Unreachable: no ${graph.directed ? "round trip" : "path"} joins these nodes.`),
    ]
  if (!packet)
    return [element("p", { class: "notice broken" }, "The packet went astray. Run hopwise verify on the tables.")]
  const stretch = shortest.length === 0 ? 1 : packet.length / shortest.length
  const route = (id: string, title: string, { nodes, length }: Path, steps: Routes["phases"]): HTMLElement[] => [
    element(
      "h3",
      { class: id },
      title,
      element(
        "small",
        {},
        `${counted(nodes.length - 1, "hop")} · length ${toUserUnits(graph, length).toLocaleString("en-US", { maximumSignificantDigits: 9 })}`,
      ),
    ),
    element(
      "ol",
      { id },
      ...nodes.map((node, hop) => {
        const phase = hop > 0 && steps[hop - 1] !== steps[hop - 2] ? steps[hop - 1] : undefined
        return element("li", phase ? { "data-phase": phase } : {}, element("bdi", {}, nameOf(graph.names, node)))
      }),
    ),
  ]
  return [
    element(
      "p",
      { class: "stretch" },
      element("strong", { id: "stretch" }, number(stretch, 3)),
      stretch === 1 ? " stretch: a shortest path" : " times the shortest path",
    ),
    ...route("packet", "The packet", packet, phases),
    ...route("shortest", "Shortest path", shortest, []),
  ]
}
