/** Exports that have a file for each node. A file is named by the node's number, so no name can make it unsafe. */
import * as Stream from "effect/Stream"
import { attempt } from "../base/attempt.js"
import { nameOf } from "../graph/names.js"
import { encodeTable } from "../tables/envelope.js"
import type { Store } from "../tables/store.js"
import type { FolderFile } from "./folder.js"
import { hex } from "./rows.js"

const NODES_A_PIECE = 2000

export const filePerNode = (
  { graph }: Store,
  path: (node: number) => string,
  content: (node: number) => Uint8Array | string,
): FolderFile[] =>
  Array.from({ length: graph.nodeCount }, (_, node) => ({
    path: path(node),
    content: () => Stream.fromEffect(attempt(() => content(node))),
  }))

/** A file with some lines about each node. */
export function listing({ graph }: Store, path: string, header: string, lines: (node: number) => string): FolderFile {
  const piece = (index: number): string => {
    const start = index * NODES_A_PIECE
    return Array.from({ length: Math.min(NODES_A_PIECE, graph.nodeCount - start) }, (_, at) => lines(start + at)).join(
      "",
    )
  }
  const pieces = Stream.range(0, Math.ceil(graph.nodeCount / NODES_A_PIECE) - 1)
  const body = Stream.mapEffect(pieces, (index) => attempt(() => piece(index)))
  return { path, content: () => Stream.concat(Stream.make(header), body) }
}

/** Each node's table as `createRouter` takes it, and an index with all else that a simulator needs. */
export function tableFiles(store: Store): FolderFile[] {
  const { names, head, firstArc } = store.graph
  const path = (node: number): string => `tables/${node}.bin`
  const describe = (node: number): object => ({
    node: nameOf(names, node),
    file: path(node),
    address: hex(store.address(node)),
    neighbors: Array.from(head.subarray(firstArc[node], firstArc[node + 1]), (other) => nameOf(names, other)),
  })
  return [
    ...filePerNode(store, path, (node) => encodeTable(store.table(node))),
    listing(store, "index.jsonl", "", (node) => `${JSON.stringify(describe(node))}\n`),
  ]
}
