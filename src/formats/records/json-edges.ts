import { InputError } from "../../base/errors.js"
import { BACK, BOTH, FORTH, NEITHER } from "../../graph/ways.js"
import { at, malformed } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Json } from "../syntax/json-values.js"
import { type AttributedGraph, takeOut } from "./attributed.js"
import { FOURTH } from "./edge-attributes.js"
import { chooseEnds } from "./ends.js"
import { looksNumeric, SAMPLE_ROWS } from "./heading.js"
import { chooseMembers, doubtIds, pathsIn } from "./nested-ends.js"
import { checkSigns } from "./signs.js"
import { follow, NESTED } from "./words.js"

export type JsonRecord = Map<string, Json>

/** The keys that lead to a member. */
type Path = ReadonlyArray<string>

/** An object's members, with those that graphology, Cytoscape, GeoJSON and others nest. */
export function flatten(record: JsonRecord): JsonRecord {
  for (const name of ["attributes", "data", "properties", "metadata", "endpoints"]) {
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
  private ends: Path[] | undefined
  private areLines = false
  private waiting: Array<{ edge: Json; line: number }> | undefined = []

  constructor(
    private readonly graph: AttributedGraph,
    private readonly reading: Reading,
  ) {}

  /** A line of GeoJSON, without its geometry. */
  addLine(feature: JsonRecord, line: number): void {
    this.areLines = true
    feature.delete("type")
    this.add(feature, line)
  }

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
      throw at(waiting[0].line, this.areLines && error instanceof InputError ? withoutIds(error) : error)
    }
    for (const { edge, line } of waiting) this.addNow(edge, line)
  }

  private chooseEnds(records: ReadonlyArray<JsonRecord>): Path[] {
    const { reading } = this
    const [first] = records
    const wantsPath = [reading.options.source, reading.options.target].some((end) => String(end).includes(NESTED))
    const nested = wantsPath ? [...first].flatMap(([name, value]) => pathsIn(name, value)) : []
    const pathOf = (name: string): Path => (first.has(name) ? [name] : name.split(NESTED))
    const attributes = [...first.keys(), ...nested].map((name) => {
      const sample = records.map((record) => textOf(follow(record, pathOf(name)) as Json))
      return { name, sample, numeric: sample.some(looksNumeric), nested: idOf(first.get(name)) instanceof Map }
    })
    const ends = chooseEnds(attributes, reading, reading.options, this.areLines).map((column) => attributes[column])
    const names = ends.every((end) => end.nested)
      ? chooseMembers(
          ends.map(({ name }) => [name, first.get(name)]),
          reading,
        )
      : ends.map(({ name }) => name)
    if (!wantsPath)
      doubtIds(
        ends.map(({ name }) => [name, first.get(name)]),
        reading,
      )
    this.ends = names.map(pathOf)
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
    const paths = this.ends ?? this.chooseEnds([attributes])
    const [source, target] = paths.map((path) => idOf(follow(attributes, path) as Json))
    for (const [name] of paths) attributes.delete(name)
    const { directions } = this.graph.edges
    if (attributes.has("node1_policy")) directions.state("node1_policy", waysOfChannel(attributes))
    if (attributes.has("short_channel_id")) {
      if (takeOut(attributes, "active") === false) directions.state("active", NEITHER)
      // In Lightning's channels these are blocks of a time lock, and no cost.
      if (this.reading.options.weight !== "delay") attributes.delete("delay")
    }
    // A mesh map gives a link's quality at both ends.
    this.graph.addEdge(source, target, attributes.has("target_tq") ? false : undefined, { attributes, line })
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

/** A Lightning channel forwards from each node that has a policy, unless that is disabled. */
function waysOfChannel(channel: JsonRecord): number {
  const [forth, back] = ["node1_policy", "node2_policy"].map((name) => {
    const policy = channel.get(name)
    return policy instanceof Map && takeOut(policy, "disabled") !== true
  })
  return forth ? (back ? BOTH : FORTH) : back ? BACK : NEITHER
}

/** Lines on a map may cross without meeting, or meet away from their ends, so their shapes alone are no network. */
const withoutIds = ({ message, remedy = "" }: InputError): InputError =>
  new InputError({
    message,
    remedy: remedy.startsWith("Pass")
      ? remedy
      : "Each line needs the ids of its two ends as properties: split the lines where they meet, and number those points, " +
        "as OSMnx and pgRouting do. If it has them, name them with --source and --target.",
  })
