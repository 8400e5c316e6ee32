/** One JSON document. Lists of nodes and edges at its top are streamed; any other shape is held whole. */
import { listed } from "../../base/errors.js"
import { malformed, unknownFormat } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { secondGraph } from "../records/attributed.js"
import { JsonGraph } from "../records/json-graph.js"
import { EDGE_LISTS, findShape, NODE_LISTS, nodesIn } from "../records/json-shapes.js"
import { type Json, type Open, scanJson, startsAsJson } from "../syntax/json-values.js"

export const json: Format = {
  id: "json",
  has: ["columns", "node attributes"],
  claim: ({ start }) => startsAsJson(start) && marked("its first bracket"),
  read,
}

const STREAMED = [...NODE_LISTS, ...EDGE_LISTS, "features"]

async function read(reading: Reading): Promise<void> {
  const graph = new JsonGraph(reading)
  const lists = new Set<string>()
  const lines = new WeakMap<object, number>()
  let root = undefined as Json | undefined
  await scanJson(reading.text, (value, parents, line) => {
    if (root !== undefined) throw secondGraph()
    if (parents.length === 0) root = value
    const list = listName(parents, value)
    if (list === undefined) {
      const isHeld = parents[0]?.container instanceof Map && !STREAMED.includes(parents[0].key)
      if (isHeld && value instanceof Object) lines.set(value, line)
      return false
    }
    if (NODE_LISTS.includes(list)) graph.nodes.add(value, line)
    else if (lists.add(list).size === 1) graph.addEdge(value, line)
    else throw malformed(`The file has both ${[...lists].map((name) => `"${name}"`).join(" and ")}.`, "Remove one.")
    return true
  })
  if (Array.isArray(root)) return graph.finish()
  const top = root instanceof Map ? root : new Map<string, Json>()
  const shape = lists.size > 0 ? { nodes: nodesIn(top), edges: [], top } : findShape(top, graph.nodes.ids)
  if (!shape)
    throw unknownFormat(
      `the JSON has no array "links" or "edges" among ${listed([...top.keys()]) || "its members"}`,
      'Put the edges in an array "links".',
    )
  const lineOf = (value: Json): number => (value instanceof Object && lines.get(value)) || 1
  for (const node of shape.nodes ?? []) graph.nodes.add(node, lineOf(node))
  for (const edge of shape.edges) graph.addEdge(edge, lineOf(edge))
  graph.finish(shape.top ?? top)
}

/** The name of the streamed list that a value is directly in. */
function listName(parents: readonly Open[], value: Json): string | undefined {
  if (parents.length > 2 || !Array.isArray(parents.at(-1)?.container)) return undefined
  const name = parents.length === 1 ? "edges" : parents[0].key
  const isFeature = value instanceof Map && value.get("type") === "Feature"
  return STREAMED.includes(name) && (name !== "features" || isFeature) ? name : undefined
}
