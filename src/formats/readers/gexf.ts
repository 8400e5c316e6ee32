/** GEXF, Gephi's format. Hierarchies are flattened, and times are ignored: every edge that ever exists is read. */

import { limits, overLimit } from "../../graph/limits.js"
import { disagreement } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, secondGraph } from "../records/attributed.js"
import { XmlItems } from "../records/xml-items.js"
import { type Element, required, rootOf, scanXml } from "../syntax/xml.js"

export const gexf: Format = {
  id: "gexf",
  has: ["edge attributes", "node attributes"],
  claim: ({ start }) => rootOf(start) === "gexf" && marked("its root element"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  const items = new XmlItems(graph, "type")
  /** By "node 3" or "edge 3", since each class has ids of its own. */
  const titles = new Map<string, string>()
  let graphElement: Element | undefined

  function open(element: Element): void {
    const { name, attributes, parent } = element
    if (name === "node" || name === "edge") items.open(element)
    else if (name === "attvalue") {
      const id = attributes.for ?? required(element, "id")
      items.set(titles.get(`${items.current?.name} ${id}`) ?? id, attributes.value)
    } else if (name === "position") for (const axis of ["x", "y"]) items.set(axis, attributes[axis])
    else if (name === "attribute") {
      titles.set(`${parent?.attributes.class} ${required(element, "id")}`, titleOf(element))
      if (titles.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
    } else if (name === "graph") {
      if (graphElement) throw secondGraph()
      graphElement = element
      if (attributes.mode === "dynamic")
        reading.warn("The graph changes over time; all its edges are read as one graph.")
    }
  }

  function close(element: Element): void {
    const { name, attributes, parent, text } = element
    if (element === items.current) {
      items.close((attributes.type ?? graphElement?.attributes.defaultedgetype) === "directed")
    } else if (name === "default" && parent?.name === "attribute") {
      items.setDefault(parent.parent?.attributes.class === "edge" ? "edge" : "node", titleOf(parent), text)
    } else if (name === "edges" && parent === graphElement && /^\d+$/.test(attributes.count ?? "")) {
      const [stated, found] = [Number(attributes.count), reading.builder.edgeCount]
      if (stated !== found) reading.warn(disagreement(stated, found, "edge"))
    }
  }

  await scanXml(reading.text, "gexf", { open, close })
  graph.finish()
}

const titleOf = (attribute: Element): string => attribute.attributes.title ?? required(attribute, "id")
