/** GraphML. Nested graphs are flattened; ports are ignored; hyperedges are refused. */

import { limits, overLimit } from "../../graph/limits.js"
import { malformed } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, secondGraph } from "../records/attributed.js"
import { XmlItems } from "../records/xml-items.js"
import { type Element, required, rootOf, scanXml } from "../syntax/xml.js"

export const graphml: Format = {
  id: "graphml",
  has: ["edge attributes", "node attributes"],
  claim: ({ start }) => rootOf(start) === "graphml" && marked("its root element"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  const items = new XmlItems(graph, "directed")
  const keyNames = new Map<string, string>()
  let graphs = 0

  function open(element: Element): void {
    const { name, attributes, parent } = element
    if (name === "key" && parent?.name === "graphml") {
      keyNames.set(required(element, "id"), keyName(element))
      if (keyNames.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
    } else if (name === "graph" && parent?.name === "graphml" && ++graphs > 1) throw secondGraph()
    else if ((name === "node" || name === "edge") && parent?.name === "graph") items.open(element)
    else if (name === "hyperedge") throw malformed("Hyperedges are not read.", "Replace each by plain edges.")
    // yEd keeps a node's position in an element of its own.
    else if (name === "Geometry") for (const axis of ["x", "y"]) items.set(axis, attributes[axis])
  }

  function close(element: Element): void {
    const { name, attributes, parent, text } = element
    if (element === items.current) {
      const stated = parent?.attributes.edgedefault
      const byDefault = stated === undefined ? undefined : stated === "directed"
      items.close(attributes.directed === undefined ? byDefault : /^(true|1)$/i.test(attributes.directed))
    } else if (name === "data" && parent === items.current) {
      const key = required(element, "key")
      items.set(keyNames.get(key) ?? key, text)
    } else if (name === "EdgeLabel") items.set("label", text)
    else if (name === "default" && parent?.name === "key") {
      for (const kind of ["node", "edge"] as const) {
        if ([kind, "all"].includes(parent.attributes.for ?? "all")) items.setDefault(kind, keyName(parent), text)
      }
    }
  }

  await scanXml(reading.text, "graphml", { open, close })
  graph.finish()
}

const keyName = (key: Element): string => key.attributes["attr.name"] ?? required(key, "id")
