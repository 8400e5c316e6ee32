/** One JSON document: NetworkX's and D3's node-link form, graphology's export, or a bare array of edges. */

import type { Directed } from "../../graph/builder.js"
import { NameTable } from "../../graph/name-table.js"
import { at, malformed, unknownFormat } from "../faults.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, type Item, secondGraph } from "../records/attributed.js"
import { flatten, idOf, jsonEdges } from "../records/json-edges.js"
import { addName, positionOf } from "../records/node-attributes.js"
import { findName } from "../records/weight-choice.js"
import { type Json, type Open, scanJson } from "../syntax/json-values.js"

const EDGE_LISTS = ["links", "edges"]

export async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  const addEdge = jsonEdges(graph, reading)
  const nodes: JsonNode[] = []
  const edgeLists = new Set<string>()
  let root = undefined as Json | undefined
  await scanJson(reading.text, (value, parents, line) => {
    if (root !== undefined) throw secondGraph()
    if (parents.length === 0) root = value
    const list = listName(parents)
    if (list === "nodes") nodes.push(toNode(value, line, reading.options.nodeName))
    else if (EDGE_LISTS.includes(list)) {
      if (edgeLists.add(list).size > 1) throw malformed('The file has both "links" and "edges".', "Remove one.")
      addEdge(value, line)
    } else return false
    return true
  })
  const top = root instanceof Map ? root : new Map<string, Json>()
  if (!Array.isArray(root) && !EDGE_LISTS.some((list) => Array.isArray(top.get(list)))) {
    throw unknownFormat('the JSON has no array "links" or "edges" at its top')
  }
  if (top.get("nodes") instanceof Map) throw malformed('"nodes" must be an array.')
  reading.builder.declareRows(statedDirection(top))
  if (nodes.length > 0) declare(nodes, graph, reading)
  graph.finish()
}

/** The name of the top-level array that a value is directly in, or "". */
function listName(parents: readonly Open[]): string {
  if (!Array.isArray(parents.at(-1)?.container)) return ""
  return parents.length === 1 ? "edges" : parents.length === 2 ? parents[0].key : ""
}

/** Of the edges that don't say for themselves: graphology's `options.type`, or NetworkX's `directed`. */
function statedDirection(top: Map<string, Json>): Directed {
  const [options, directed] = [top.get("options"), top.get("directed")]
  if (options instanceof Map) return options.get("type") !== "undirected"
  return typeof directed === "boolean" ? directed : undefined
}

/** What is needed of a node. Nodes wait for the end of the file, since the edges show how they are referred to. */
interface JsonNode extends Item {
  readonly id: Json | undefined
  readonly name: Json | undefined
}

const NO_ATTRIBUTES = new Map<string, unknown>()

function toNode(value: Json, line: number, nodeName: string | undefined): JsonNode {
  if (!(value instanceof Map)) return { id: idOf(value), name: undefined, attributes: NO_ATTRIBUTES, line }
  // In graphology's form the key is the id, even if there is an attribute "id".
  const ownId = value.get("id") ?? value.get("key")
  const all = flatten(value)
  const pos = positionOf(all)
  const kept = Number.isNaN(pos[0]) ? NO_ATTRIBUTES : new Map<string, unknown>([["pos", pos]])
  const attributes = nodeName === undefined || findName(["id"], nodeName) ? kept : all
  return { id: idOf(ownId ?? all.get("id")), name: all.get("name") ?? all.get("label"), attributes, line }
}

/** Edges name nodes by id. Old files of D3 and NetworkX give a node's place in the list, and D3's nodes have no id. */
function declare(nodes: readonly JsonNode[], graph: AttributedGraph, { builder }: Reading): void {
  const { source, target } = builder.edges
  const couldBePlaces = [source, target].every((keys) => keys.every((key) => key < nodes.length))
  if (nodes.every(({ id }) => id === undefined)) {
    nodes.forEach((node, place) => void graph.addNode(couldBePlaces ? place : node.name, node))
    return
  }
  if (couldBePlaces) resolvePlaces(nodes, builder)
  for (const node of nodes) graph.addNode(node.id, node)
}

function resolvePlaces(nodes: readonly JsonNode[], builder: Reading["builder"]): void {
  const ids = new NameTable()
  const keys = nodes.map(({ id, line }) => {
    try {
      return addName(ids, id)
    } catch (error) {
      throw at(line, error)
    }
  })
  const used = nodes.map((_, place) => place).filter((place) => builder.names.hasNumber(place))
  const declared = used.filter((place) => ids.hasNumber(place)).length
  if (declared === used.length) return
  if (declared > 0) {
    throw malformed(
      "Some ends of edges are no node's id, so they may be places in the list of nodes.",
      "Write each edge with the ids of its nodes, and declare every node.",
    )
  }
  builder.warnings.push("The edges give places in the list of nodes, not ids, and were read so.")
  builder.rename(ids, (place) => keys[place])
}
