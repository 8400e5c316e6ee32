import type { Directed } from "../../graph/builder.js"
import { at, malformed } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Json } from "../syntax/json-values.js"
import { type AttributedGraph, takeOut } from "./attributed.js"
import { FOURTH } from "./edge-weights.js"
import { chooseEnds } from "./ends.js"
import { looksNumeric, SAMPLE_ROWS } from "./heading.js"
import { addName } from "./node-attributes.js"
import { checkSigns } from "./signs.js"

export type JsonRecord = Map<string, Json>

/** An object's members, with those that graphology, Cytoscape, GeoJSON and others nest. */
export function flatten(record: JsonRecord): JsonRecord {
  for (const name of ["attributes", "data", "properties", "metadata"]) {
    const nested = record.get(name)
    if (!(nested instanceof Map)) continue
    record.delete(name)
    for (const [key, value] of nested) if (!record.has(key)) record.set(key, value)
  }
  return record
}

/** NetworkX writes a node that is a tuple, such as a grid's (0, 1), as an array. D3 and Neo4j put the node for its id. */
export function idOf(id: Json | undefined): Json | undefined {
  if (id instanceof Map) return typeof id.get("id") === "string" ? id.get("id") : id
  return Array.isArray(id) && id.every((part) => typeof part === "string") ? `(${id.join(", ")})` : id
}

const textOf = (value: Json | undefined): string => (typeof idOf(value) === "string" ? (idOf(value) as string) : "")

/** Adds edges written as objects, or as [source, target, weight or attributes]. The first wait until their values show the ends. */
export class JsonEdges {
  private ends: string[] | undefined
  private waiting: Array<{ edge: Json; line: number }> | undefined = []

  constructor(
    private readonly graph: AttributedGraph,
    private readonly reading: Reading,
  ) {}

  add(edge: Json, line: number): void {
    if (edge instanceof Map) flatten(edge)
    if (!this.waiting) this.addNow(edge, line)
    else if (this.waiting.push({ edge, line }) === SAMPLE_ROWS) this.flush()
  }

  flush(): void {
    const { waiting = [] } = this
    this.waiting = undefined
    const records = waiting.flatMap(({ edge }) => (edge instanceof Map ? [edge] : []))
    const arrays = waiting.flatMap(({ edge }) => (Array.isArray(edge) ? [edge.map(textOf)] : []))
    try {
      if (records.length > 0) this.chooseEnds(records)
      else if (arrays.length > 0 && arrays.every((row) => row.length > 1 && row.every(looksNumeric)))
        checkSigns(arrays, this.reading)
    } catch (error) {
      throw at(waiting[0].line, error)
    }
    for (const { edge, line } of waiting) this.addNow(edge, line)
  }

  private chooseEnds(records: ReadonlyArray<JsonRecord>): string[] {
    const attributes = [...records[0].keys()].map((name) => {
      const sample = records.map((record) => textOf(record.get(name)))
      return { name, sample, numeric: sample.some(looksNumeric) }
    })
    this.ends = chooseEnds(attributes, this.reading).map((column) => attributes[column].name)
    return this.ends
  }

  private addNow(edge: Json, line: number): void {
    try {
      if (edge instanceof Map) this.addRecord(edge, line)
      else if (Array.isArray(edge)) this.addArray(edge, line)
      else throw malformed("An edge must be an object or an array.")
    } catch (error) {
      throw at(line, error)
    }
  }

  private addRecord(attributes: JsonRecord, line: number): void {
    const ends = (this.ends ?? this.chooseEnds([attributes])).map((end) => idOf(takeOut(attributes, end)))
    // In Lightning's channels these are blocks of a time lock, and no cost.
    if (attributes.has("short_channel_id") && this.reading.options.weight !== "delay") attributes.delete("delay")
    const ways = this.reading.options.directed ? openWays(attributes) : undefined
    if (ways && !ways[0] && !ways[1]) return void ends.map((end) => addName(this.reading.builder.names, end))
    const [source, target] = ways && !ways[0] ? ends.reverse() : ends
    this.graph.addEdge(source, target, ways ? ways[0] !== ways[1] : statedDirection(attributes), { attributes, line })
  }

  private addArray([source, target, third = null, ...more]: Json[], line: number): void {
    if (more.length > (this.reading.options.reverseWeight === FOURTH ? 1 : 0)) {
      throw malformed("An edge has more than a source, a target and a weight.")
    }
    const attributes = third instanceof Map ? third : new Map([["weight", third]])
    if (more.length > 0) attributes.set(FOURTH, more[0])
    this.graph.addEdge(idOf(source), idOf(target), undefined, { attributes, line })
  }
}

/** graphology marks its two-way edges, and a mesh map gives a link's quality at both ends. */
const statedDirection = (edge: JsonRecord): Directed =>
  edge.get("undirected") === true || edge.has("target_tq") ? false : undefined

/** Whether a Lightning channel forwards from its first node, and from its second; or a street of GeoJSON leads so. */
function openWays(edge: JsonRecord): readonly [forth: boolean, back: boolean] | undefined {
  const forwards = (policy: Json | undefined): boolean => policy instanceof Map && policy.get("disabled") !== true
  if (edge.has("node1_policy")) return [forwards(edge.get("node1_policy")), forwards(edge.get("node2_policy"))]
  if (edge.has("short_channel_id")) return [edge.get("active") !== false, false]
  const oneWay = edge.get("type") === "Feature" ? String(edge.get("oneway")).toLowerCase() : ""
  return /^(false|no|0)$/.test(oneWay) ? [true, true] : oneWay === "-1" ? [false, true] : undefined
}
