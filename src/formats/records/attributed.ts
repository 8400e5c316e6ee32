import type { Directed } from "../../graph/builder.js"
import { at, malformed } from "../faults.js"
import type { Reading } from "../reading.js"
import { EdgeAttributes } from "./edge-attributes.js"
import { type Attributes, addName, DeclaredNodes } from "./node-attributes.js"
import { weightRank } from "./weight-choice.js"
import { NESTED } from "./words.js"

const MOST_NESTED = 50

/** A node or an edge, and the line on which it starts. */
export interface Item {
  readonly attributes: Attributes
  readonly line: number
}

/** Collects the graph of a format whose nodes and edges are records of named attributes. */
export class AttributedGraph {
  readonly nodes: DeclaredNodes
  readonly edges: EdgeAttributes

  constructor(private readonly reading: Reading) {
    this.nodes = new DeclaredNodes(reading.builder, reading.options.nodeName)
    this.edges = new EdgeAttributes(reading.builder, reading.options)
  }

  addNode(id: unknown, { attributes, line }: Item): void {
    try {
      if (id === undefined) throw malformed("A node has no id.")
      this.nodes.add(addName(this.reading.builder.names, id), attributes)
    } catch (error) {
      throw at(line, error)
    }
  }

  addEdge(source: unknown, target: unknown, directed: Directed, { attributes, line }: Item): void {
    const { builder } = this.reading
    try {
      if (source === undefined || target === undefined) throw malformed("An edge lacks its source or its target.")
      this.offer(attributes, "", line)
      builder.addEdge(addName(builder.names, source), addName(builder.names, target), 1, directed)
    } catch (error) {
      throw at(line, error)
    }
  }

  finish(): void {
    this.nodes.finish()
    this.reading.settle(this.edges)
  }

  private offer(attributes: Attributes, path: string, line: number): void {
    for (const [name, value] of attributes) {
      // A record that is named like a weight is a broken one. One with many members is data, and has no attributes.
      const isRecord = value instanceof Map && value.size <= MOST_NESTED && weightRank(name) < 3
      if (!isRecord) this.edges.offer(path + name, value, line)
      else if (this.edges.hasRoom) this.offer(value, path + name + NESTED, line)
    }
  }
}

export const secondGraph = (): Error => malformed("The file holds more than one graph.", "Keep one graph in a file.")

/** Removes an attribute that has a meaning of its own, and returns it. */
export function takeOut<T>(attributes: Map<string, T>, name: string): T | undefined {
  const value = attributes.get(name)
  attributes.delete(name)
  return value
}
