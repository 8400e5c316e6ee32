/** For the topology generators' formats: so many lines of nodes, and then so many of edges. */
import type { Directed } from "../../graph/builder.js"
import { cutShort, disagreement } from "../faults.js"
import { toNumber } from "../numbers.js"
import type { Reading } from "../reading.js"
import type { Line } from "../syntax/lines.js"
import { DeclaredNodes } from "./node-attributes.js"
import { NumberedGraph, requireFields } from "./numbered.js"

export class Sections {
  /** As announced. */
  nodes = 0
  edges: number | undefined
  private readonly graph: NumberedGraph
  private readonly declared: DeclaredNodes

  constructor(private readonly reading: Reading) {
    this.graph = new NumberedGraph(reading)
    this.declared = new DeclaredNodes(reading.builder, reading.options.nodeName)
  }

  get nodesRead(): number {
    return this.declared.count
  }

  /** From "id x y", or with `byPlace` from "label x y". */
  addNode(line: Line, byPlace = false): void {
    requireFields(line, 3, "a node and its position")
    const key = byPlace ? this.reading.builder.names.addNumber(this.nodesRead) : this.graph.node(line, 0)
    const [x, y] = [1, 2].map((field) => toNumber(line.text(field)))
    this.declared.add(key, new Map<string, unknown>(Object.entries({ x, y, label: line.text(0) })))
  }

  /** The two ends stand from `field` on. A `weight` of -1 counts hops. */
  addEdge(line: Line, field: number, weight: number, directed: Directed): void {
    requireFields(line, Math.max(field + 2, weight + 1), "an edge")
    const { graph } = this
    this.reading.builder.addEdge(
      graph.node(line, field),
      graph.node(line, field + 1),
      weight < 0 ? 1 : line.weight(weight),
      directed,
    )
  }

  finish(last: Line): void {
    if (this.edges === undefined) throw cutShort("it has no edges")
    this.graph.checkEdgeCount(this.edges, last)
    if (this.nodesRead !== this.nodes) this.reading.warn(disagreement(this.nodes, this.nodesRead, "node"))
    this.declared.finish()
  }
}
