/** The JSON documents whose edges are not one list at the top, each turned into lists of nodes and edges. */
import { malformed } from "../faults.js"
import type { Json } from "../syntax/json-values.js"
import { secondGraph } from "./attributed.js"
import { findEnds } from "./end-names.js"
import { most } from "./heading.js"
import { idOf, type JsonRecord } from "./json-edges.js"

export const NODE_LISTS = ["nodes", "vertices"]
export const EDGE_LISTS = ["links", "edges"]
const OTHER_EDGE_LISTS = ["link", "arcs", "channels", "relationships", "connections"]
const WRAPPERS = [
  "graph",
  "graphs",
  "elements",
  "network",
  "topology",
  "network-topology",
  "network-topology:network-topology",
  "data",
  "result",
]

interface Shape {
  readonly nodes?: ReadonlyArray<Json> | undefined
  readonly edges: ReadonlyArray<Json>
  /** The object that may say whether the graph is directed, where that is not the whole document. */
  readonly top?: JsonRecord
}

/** `ids` are those of the nodes that were listed at the top. */
type Finder = (top: JsonRecord, ids: ReadonlyArray<Json | undefined>) => Shape | undefined

export function findShape(top: JsonRecord, ids: ReadonlyArray<Json | undefined>): Shape | undefined {
  for (const finder of [adjacency, listed, wrapped, splitFrame, frame, tree, neighbors, oneEdge]) {
    const shape = finder(top, ids)
    if (shape) return shape
  }
  return undefined
}

/** Where every node lists its neighbours, a two-way edge is there twice. */
const ARCS: JsonRecord = new Map([["directed", true]])

const isRecord = (value: Json | undefined): value is JsonRecord => value instanceof Map
const isContainer = (value: Json | undefined): value is JsonRecord | Json[] =>
  value instanceof Map || Array.isArray(value)
const hasEnds = (value: Json | undefined): boolean => isRecord(value) && findEnds([...value.keys()])[0]?.known === true
const listIn = (top: JsonRecord, names: readonly string[]): Json[] | undefined =>
  names.map((name) => top.get(name)).find((value) => Array.isArray(value))

/** A list, or an object from ids to nodes as the JSON Graph Format has. */
export function nodesIn(top: JsonRecord): Json[] | undefined {
  const nodes = NODE_LISTS.map((name) => top.get(name)).find(isContainer)
  return isRecord(nodes)
    ? Array.from(nodes, ([id, node]) => new Map([...(isRecord(node) ? node : []), ["id", id]]))
    : nodes
}

const listed: Finder = (top) => {
  const edges = listIn(top, [...EDGE_LISTS, ...OTHER_EDGE_LISTS])
  return edges && { nodes: nodesIn(top), edges, top }
}

const wrapped: Finder = (top) => {
  for (const inner of WRAPPERS.map((name) => top.get(name))) {
    const graphs = [inner]
      .flat()
      .filter(isRecord)
      .flatMap((graph) => listed(graph, []) ?? wrapped(graph, []) ?? [])
    if (graphs.length > 1) throw secondGraph()
    if (graphs.length > 0) return { ...graphs[0], top: graphs[0].top?.has("directed") ? graphs[0].top : top }
    // pandas' "table" form, and Cytoscape's one list of elements.
    if (Array.isArray(inner) && isRecord(inner[0])) return { edges: inner }
  }
  return undefined
}

/** NetworkX's: a list of neighbours for each of the nodes. */
const adjacency: Finder = (top, ids) => {
  const rows = listIn(top, ["adjacency"])
  if (!rows) return undefined
  if (rows.length !== ids.length) throw malformed('"adjacency" must have a list for each of the "nodes".')
  const edge = (from: Json | undefined, to: Json): Json => [from ?? null, idOf(to) ?? null, isRecord(to) ? to : null]
  return { top: ARCS, edges: rows.flatMap((row, place) => [row].flat().map((to) => edge(ids[place], to))) }
}

/** pandas' "split" form. */
const splitFrame: Finder = (top) => {
  const [columns, data] = [listIn(top, ["columns"]), listIn(top, ["data"])]
  return columns && data && { edges: rowsOfSplit(columns.map(String), data) }
}

export const rowsOfSplit = (names: ReadonlyArray<string>, data: ReadonlyArray<Json>): Json[] =>
  data.map((row) => (Array.isArray(row) ? new Map(row.map((cell, at) => [names[at] ?? `${at + 1}`, cell])) : row))

/** pandas' forms by column, which is its default, and by index. */
const frame: Finder = (top) => {
  const values = [...top.values()]
  if (values.length > 0 && values.every(hasEnds)) return { edges: values }
  if (!hasEnds(top) || !values.every(isContainer) || values.some((column) => [...column.values()].some(isRecord)))
    return undefined
  return { edges: rowsOfColumns(top) }
}

/** Each member of `top` is a column: a list, or an object from the rows' names to their cells. */
export function rowsOfColumns(top: JsonRecord): JsonRecord[] {
  const rows = new Map<string, JsonRecord>()
  for (const [name, column] of top as Map<string, JsonRecord | Json[]>) {
    for (const [row, cell] of column.entries()) rows.set(`${row}`, (rows.get(`${row}`) ?? new Map()).set(name, cell))
  }
  return [...rows.values()]
}

/** NetworkX's: each node holds its "children". */
const tree: Finder = (top) => {
  if (!top.has("id") || !listIn(top, ["children"])) return undefined
  const [nodes, edges]: [JsonRecord[], Json[]] = [[top], []]
  for (const node of nodes) {
    for (const child of listIn(node, ["children"]) ?? []) {
      edges.push([node, child])
      if (isRecord(child)) nodes.push(child)
    }
  }
  return { nodes, edges }
}

/** From each node to a list of its neighbours, or to an object from each to its attributes or its weight. */
const neighbors: Finder = (top) => {
  if (top.size === 0 || ![...top.values()].every(isContainer)) return undefined
  const edges = [...(top as Map<string, JsonRecord | Json[]>)].flatMap(([from, row]): Json[][] => {
    if (Array.isArray(row)) return row.map((to) => (Array.isArray(to) ? [from, ...to] : [from, to]))
    // Where every node is listed, the object is a row of a matrix.
    const entries = [...row].filter(([, value]) => row.size < top.size || (value !== "0" && value !== null))
    return entries.flatMap(([to, value]) =>
      (isParallel(value) ? [...value.values()] : [value]).map((each) => [from, to, each]),
    )
  })
  return most(edges, ([, to]) => typeof to === "string" && top.has(to))
    ? { top: ARCS, nodes: [...top.keys()], edges }
    : undefined
}

/** A multigraph has an object from each edge's key to its attributes. */
const isParallel = (value: Json): value is JsonRecord =>
  isRecord(value) && value.size > 0 && [...value.values()].every(isRecord)

const oneEdge: Finder = (top) => (hasEnds(top) ? { edges: [top] } : undefined)
