/** Where the traffic goes: in numbers, and as a layer of the drawing. */
import { counted, number } from "../../base/format.js"
import type { Load } from "../../query/bulk/links.js"
import type { ArcLoads, BuildData } from "../data.js"
import { card, element, type Watched } from "./dom.js"
import type { NetworkView } from "./network-view.js"
import { unpack } from "./packets.js"

const SHOWN = 5
const TITLES = ["Tables", "Shortest paths"]
const LAYERS = { load: "Through the tables", shortestLoad: "Under shortest paths", none: "Hidden" }

function table(id: string, title: string, rows: ReadonlyArray<readonly [name: string, load: Load]>): HTMLElement {
  const titles = [title, ...TITLES].map((text) => element("th", { scope: "col" }, text))
  const body = rows.map(([name, { load, shortestLoad }]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, element("bdi", {}, name)),
      ...[load, shortestLoad].map((value, at) => element("td", { "data-title": TITLES[at] }, number(value))),
    ),
  )
  return element("table", { id }, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...body))
}

function tables(traffic: NonNullable<BuildData["traffic"]>, directed: boolean): HTMLElement[] {
  const { demands, load, shortestLoad, meanNode, landmarks, busiestLinks, busiestNodes } = traffic
  return [
    table("mean-loads", `Of ${counted(demands, "packet")}`, [
      ["Mean link", { load: load.mean, shortestLoad: shortestLoad.mean }],
      ["Busiest link", { load: load.max, shortestLoad: shortestLoad.max }],
      ["Mean node", meanNode],
      ...(landmarks ? [["Mean landmark", landmarks] as const] : []),
    ]),
    table(
      "busiest-links",
      "Busiest links",
      busiestLinks.slice(0, SHOWN).map((link) => [`${link.from} ${directed ? "→" : "–"} ${link.to}`, link]),
    ),
    table(
      "busiest-nodes",
      "Busiest nodes",
      busiestNodes.slice(0, SHOWN).map((each) => [`${each.node}${each.landmark ? " (landmark)" : ""}`, each]),
    ),
  ]
}

export function trafficCard(chosen: Watched<BuildData>, directed: boolean): HTMLElement {
  const host = element("div", { class: "loads" })
  const astray = element("p", { class: "empty" }, "These tables broke their promise, so no traffic was sent.")
  chosen.watch(({ traffic }) => host.replaceChildren(...(traffic ? tables(traffic, directed) : [astray])))
  const about = "How many packets between random pairs cross each link, and how many each node passes on."
  return card("traffic", "Where the traffic goes", about, host)
}

/** Chooses which load the drawing shows. Both have one scale. */
export function loadField(view: NetworkView, chosen: Watched<BuildData>): HTMLElement {
  const options = Object.entries(LAYERS).map(([value, text]) => element("option", { value }, text))
  const select = element("select", { id: "load" }, ...options)
  const draw = async (): Promise<void> => {
    const [build, layer] = [chosen.value, select.value as keyof typeof LAYERS]
    const loads = build.loads === null || layer === "none" ? undefined : (await unpack<ArcLoads>(build.loads))[layer]
    if (build !== chosen.value || layer !== select.value) return
    view.showLoad(loads, Math.max(build.load?.max ?? 0, build.shortestLoad?.max ?? 0))
  }
  select.addEventListener("change", draw)
  chosen.watch(draw)
  return element("label", {}, "Load, as green width", select)
}
