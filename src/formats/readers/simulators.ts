/** The road networks of the traffic simulators SUMO and MATSim. In both, a link is one arc. */
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, takeOut } from "../records/attributed.js"
import { type Element, rootOf, scanXml } from "../syntax/xml.js"

export const sumo: Format = {
  id: "sumo",
  has: ["edge attributes", "node attributes"],
  claim: ({ start }) => rootOf(start) === "net" && /<(edge|location|type)\s/.test(start) && marked("its root element"),
  read: readSumo,
}

export const matsim: Format = {
  id: "matsim",
  has: ["edge attributes", "node attributes"],
  claim: ({ start }) =>
    rootOf(start) === "network" &&
    /matsim\.org|<node\s[^<>]{0,500}\sx=|<link\s[^<>]{0,500}\sfreespeed=/.test(start) &&
    marked("its root element, and its nodes"),
  read: readMatsim,
}

const attributesOf = ({ attributes }: Element): Map<string, unknown> => new Map(Object.entries(attributes))

/** Adds the seconds that the link takes at its top speed, which `--weight` may ask for. */
function addLink(graph: AttributedGraph, attributes: Map<string, unknown>, speed: string, line: number): void {
  const seconds = Number(attributes.get("length")) / Number(attributes.get(speed))
  if (!Number.isNaN(seconds) && !attributes.has("time")) attributes.set("time", Number(seconds.toFixed(6)))
  graph.addEdge(takeOut(attributes, "from"), takeOut(attributes, "to"), true, { attributes, line })
}

/** The edges and junctions inside a junction are only the turns across it. An edge has the length and speed of its fastest lane. */
async function readSumo(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  let lanes: Array<Element["attributes"]> = []
  function close(element: Element): void {
    const { name, attributes, parent, line } = element
    if (name === "lane") lanes.push(attributes)
    if (parent?.name !== "net") return
    if (name === "junction" && attributes.type !== "internal")
      graph.addNode(attributes.id, { attributes: attributesOf(element), line })
    if (name === "edge" && !/^(internal|crossing|walkingarea)$/.test(attributes.function ?? "")) {
      const link = attributesOf(element)
      const [fastest] = lanes.sort((a, b) => Number(b.speed) - Number(a.speed))
      for (const key of ["length", "speed"]) if (fastest) link.set(key, fastest[key])
      addLink(graph, link, "speed", line)
    }
    lanes = []
  }
  await scanXml(reading.text, "net", { open() {}, close })
  graph.finish()
}

async function readMatsim(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  function close(element: Element): void {
    const { name, parent, line } = element
    const attributes = attributesOf(element)
    if (name === "node" && parent?.name === "nodes") graph.addNode(attributes.get("id"), { attributes, line })
    if (name !== "link" || parent?.name !== "links") return
    // MATSim writes it on every link, and never reads it.
    attributes.delete("oneway")
    addLink(graph, attributes, "freespeed", line)
  }
  await scanXml(reading.text, "network", { open() {}, close })
  graph.finish()
}
