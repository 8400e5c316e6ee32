/** Exports that have a file for each node. A file is named by the node's number, so no name can make it unsafe. */
import * as Stream from "effect/Stream"
import { NONE, sequence } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import { pacer } from "../base/pause.js"
import { neighborNames, numberOf } from "../graph/lasting.js"
import { nameOf } from "../graph/names.js"
import { encodeTable } from "../tables/envelope.js"
import type { Store } from "../tables/store.js"
import type { Succession } from "../tables/succession.js"
import type { FolderFile } from "./folder.js"
import { hex } from "./rows.js"

const NODES_A_PIECE = 2000

export const everyNode = ({ graph }: Store): Uint32Array => sequence(0, graph.nodeCount)

export async function nodesWhere(
  store: Store,
  test: (node: number) => boolean,
  signal: AbortSignal,
): Promise<Uint32Array> {
  const pace = pacer(signal)
  const found: number[] = []
  for (const node of everyNode(store)) {
    if (test(node)) found.push(node)
    await pace()
  }
  return Uint32Array.from(found)
}

export const filePerNode = (
  nodes: Uint32Array,
  path: (node: number) => string,
  content: (node: number) => Uint8Array | string,
): FolderFile[] =>
  Array.from(nodes, (node) => ({ path: path(node), content: () => Stream.fromEffect(attempt(() => content(node))) }))

/** Nodes, and the lines about each. */
type Section = readonly [nodes: Uint32Array, lines: (node: number) => string]

export function listing(path: string, header: string, ...sections: Section[]): FolderFile {
  const pieces = sections.flatMap(([nodes, lines]) =>
    Array.from({ length: Math.ceil(nodes.length / NODES_A_PIECE) }, (_, index) => {
      const some = nodes.subarray(index * NODES_A_PIECE, (index + 1) * NODES_A_PIECE)
      return attempt(() => Array.from(some, (node) => lines(node)).join(""))
    }),
  )
  return {
    path,
    content: () =>
      Stream.concat(
        Stream.make(header),
        Stream.mapEffect(Stream.fromIterable(pieces), (piece) => piece),
      ),
  }
}

const pathOf = ({ graph }: Store, node: number): string => `tables/${numberOf(graph, node)}.bin`

const describe = (
  store: Store,
  node: number,
): { node: string; file: string; address: string; neighbors: string[] } => ({
  node: nameOf(store.graph.names, node),
  file: pathOf(store, node),
  address: hex(store.address(node)),
  neighbors: neighborNames(store.graph, node),
})

const jsonLine = (value: object): string => `${JSON.stringify(value)}\n`

const tablesOf = (store: Store, nodes: Uint32Array): FolderFile[] =>
  filePerNode(
    nodes,
    (node) => pathOf(store, node),
    (node) => encodeTable(store.table(node)),
  )

/** Each node's table as `createRouter` takes it, and an index with all else that a simulator needs. */
export const tableFiles = (store: Store): FolderFile[] => [
  ...tablesOf(store, everyNode(store)),
  listing("index.jsonl", "", [everyNode(store), (node) => jsonLine(describe(store, node))]),
]

/** The same files with only what has changed, and a list of the files that must go. */
export async function tableUpdates(store: Store, since: Succession, signal: AbortSignal): Promise<FolderFile[]> {
  const { old, was, now } = since
  const hasMoved = (node: number): boolean => numberOf(old.graph, was[node]) !== numberOf(store.graph, node)
  const shipped = await nodesWhere(
    store,
    (node) =>
      was[node] === NONE ||
      hasMoved(node) ||
      !since.sameTable(node, old.tables.node(was[node]), store.tables.node(node)),
    signal,
  )
  const isShipped = new Set(shipped)
  const indexLine = (node: number): string => {
    const [entry, newTable] = [describe(store, node), isShipped.has(node)]
    if (!newTable && jsonLine(entry) === jsonLine(describe(old, was[node]))) return ""
    return jsonLine({ ...entry, change: was[node] === NONE ? "added" : "changed", newTable })
  }
  const vacated = everyNode(old).filter((oldNode) => now[oldNode] === NONE || hasMoved(now[oldNode]))
  const removal = (oldNode: number): string =>
    jsonLine({ node: nameOf(old.graph.names, oldNode), file: pathOf(old, oldNode) })
  return [
    ...tablesOf(store, shipped),
    listing("removed.jsonl", "", [vacated, removal]),
    listing("index.jsonl", "", [everyNode(store), indexLine]),
  ]
}
