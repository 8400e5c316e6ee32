import { at, malformed } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Json } from "../syntax/json-values.js"
import { type AttributedGraph, takeOut } from "./attributed.js"
import { FOURTH } from "./edge-weights.js"
import { chooseEnds } from "./ends.js"

/** An object's members, with those that graphology and Cytoscape nest under "attributes" or "data". */
export function flatten(record: Map<string, Json>): Map<string, Json> {
  for (const name of ["attributes", "data", "properties"]) {
    const nested = record.get(name)
    if (!(nested instanceof Map)) continue
    record.delete(name)
    for (const [key, value] of nested) if (!record.has(key)) record.set(key, value)
  }
  return record
}

/** A function that adds an edge written as an object, or as [source, target, weight or attributes]. */
export function jsonEdges(graph: AttributedGraph, { options }: Reading): (edge: Json, line: number) => void {
  let ends: string[] | undefined
  const addObject = (attributes: Map<string, Json>, line: number): void => {
    ends ??= chooseEnds([...attributes.keys()], options).map((column) => [...attributes.keys()][column])
    const [source, target] = ends.map((end) => idOf(takeOut(attributes, end)))
    graph.addEdge(source, target, attributes.get("undirected") === true ? false : undefined, { attributes, line })
  }
  const addArray = ([source, target, third = null, ...more]: Json[], line: number): void => {
    if (more.length > (options.reverseWeight === FOURTH ? 1 : 0)) {
      throw malformed("An edge has more than a source, a target and a weight.")
    }
    const attributes = third instanceof Map ? third : new Map([["weight", third]])
    if (more.length > 0) attributes.set(FOURTH, more[0])
    graph.addEdge(source, target, undefined, { attributes, line })
  }
  return (edge, line) => {
    try {
      if (edge instanceof Map) addObject(flatten(edge), line)
      else if (Array.isArray(edge)) addArray(edge, line)
      else throw malformed("An edge must be an object or an array.")
    } catch (error) {
      throw at(line, error)
    }
  }
}

/** NetworkX writes a node that is a tuple, such as a grid's (0, 1), as an array. */
export const idOf = (id: Json | undefined): Json | undefined =>
  Array.isArray(id) && id.every((part) => typeof part === "string") ? `(${id.join(", ")})` : id
