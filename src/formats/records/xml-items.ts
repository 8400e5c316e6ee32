import type { Directed } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Element } from "../syntax/xml.js"
import { type AttributedGraph, takeOut } from "./attributed.js"

interface OpenItem {
  readonly element: Element
  readonly attributes: Map<string, string>
  readonly line: number
}

/** The nodes and edges of GraphML and GEXF that are open; in both, a node may hold others. */
export class XmlItems {
  private readonly items: OpenItem[] = []
  private readonly nodeDefaults = new Map<string, string>()

  /** `direction` is the attribute of an edge's tag that the format's reader obeys itself. */
  constructor(
    private readonly graph: AttributedGraph,
    private readonly direction: string,
  ) {}

  setDefault(kind: "node" | "edge", name: string, value: string): void {
    if (kind === "edge") this.graph.edges.setDefault(name, value)
    else this.nodeDefaults.set(name, value.trim())
    if (this.nodeDefaults.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
  }

  open(element: Element): void {
    const attributes = new Map(element.name === "node" ? this.nodeDefaults : [])
    for (const name in element.attributes) attributes.set(name, element.attributes[name] as string)
    if (element.name === "edge") attributes.delete(this.direction)
    this.items.push({ element, attributes, line: element.line })
  }

  /** The innermost open node or edge. */
  get current(): Element | undefined {
    return this.items.at(-1)?.element
  }

  set(name: string, value: string | undefined): void {
    const attributes = this.items.at(-1)?.attributes
    if (value !== undefined) attributes?.set(name, value.trim())
    if (attributes && attributes.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
  }

  /** Ends the current item. Its id and its ends come from its tag, whatever data of the same name it has. */
  close(directed: Directed): void {
    const item = this.items.pop() as OpenItem
    const { id, source, target } = item.element.attributes
    if (item.element.name === "node") this.graph.addNode(id, item)
    else {
      for (const end of ["source", "target"]) takeOut(item.attributes, end)
      this.graph.addEdge(source, target, directed, item)
    }
  }
}
