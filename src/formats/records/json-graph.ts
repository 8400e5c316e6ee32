import { counted } from "../../base/format.js"
import type { Reading } from "../reading.js"
import type { Json } from "../syntax/json-values.js"
import { AttributedGraph } from "./attributed.js"
import { findEnds } from "./end-names.js"
import { JsonEdges, type JsonRecord } from "./json-edges.js"
import { JsonNodes } from "./json-nodes.js"

/** Collects a graph from JSON values. */
export class JsonGraph {
  readonly nodes: JsonNodes
  private readonly edges: JsonEdges
  private readonly graph: AttributedGraph
  private otherFeatures = 0

  constructor(private readonly reading: Reading) {
    this.graph = new AttributedGraph(reading)
    this.nodes = new JsonNodes(reading)
    this.edges = new JsonEdges(this.graph, reading)
  }

  /** Cytoscape, Neo4j and GeoJSON have nodes among their edges. */
  addEdge(value: Json, line: number): void {
    if (value instanceof Map && value.get("type") === "Feature") this.addFeature(value, line)
    else if (value instanceof Map && this.isNode(value)) this.nodes.add(value, line)
    else this.edges.add(value, line)
  }

  /** `top` may say whether the graph is directed: graphology's `options.type`, or NetworkX's `directed`. */
  finish(top?: JsonRecord): void {
    this.edges.flush()
    const [options, directed] = [top?.get("options"), top?.get("directed")]
    if (options instanceof Map) this.reading.builder.declareRows(options.get("type") !== "undirected")
    else if (typeof directed === "boolean") this.reading.builder.declareRows(directed)
    if (this.otherFeatures > 0) this.reading.warn(`Skipped ${counted(this.otherFeatures, "feature")} other than lines.`)
    this.nodes.declare(this.graph)
    this.graph.finish()
  }

  private isNode(value: JsonRecord): boolean {
    const data = value.get("data")
    if (value.get("group") === "nodes" || (value.get("type") === "node" && value.has("labels"))) return true
    const isElement =
      data instanceof Map && data.has("id") && !data.has("source") && this.reading.options.source === undefined
    return isElement && findEnds([...value.keys(), ...data.keys()]).length === 0
  }

  private addFeature(feature: JsonRecord, line: number): void {
    const geometry = feature.get("geometry")
    feature.delete("geometry")
    feature.delete("bbox")
    if (geometry instanceof Map && !/LineString$/.test(String(geometry.get("type")))) this.otherFeatures++
    else this.edges.addLine(feature, line)
  }
}
