/// <reference lib="esnext.disposable" preserve="true" />
/** Finished tables as the library offers them: by node name. */
import type { AbstractGraph } from "graphology-types"
import { UsageError } from "../base/errors.js"
import { neighborNames } from "../graph/lasting.js"
import { findNode, nameOf } from "../graph/names.js"
import { encodeTable } from "../tables/envelope.js"
import { type Manifest, readManifest } from "../tables/manifest.js"
import { Store } from "../tables/store.js"
import { Distances } from "./distances.js"
import { Network } from "./network.js"
import { handshake, type RouteOptions, type RouteResult, route } from "./route.js"

/** What was built, and how large its tables are. */
export type TablesInfo = Pick<
  Manifest,
  | "scheme"
  | "params"
  | "seed"
  | "distances"
  | "addressing"
  | "nodes"
  | "edges"
  | "components"
  | "stretchBound"
  | "entries"
  | "bytes"
  | "notes"
> & { readonly directed: boolean }

/**
 * Open tables, which `using` closes. Their methods throw a UsageError for a name that the graph lacks, and a DamagedError
 * for bytes that fail their checksum.
 */
export interface Tables extends Disposable {
  /** The build's scheme, parameters and sizes. */
  readonly info: TablesInfo
  /** Every node's name. */
  nodes(): Iterable<string>
  /** Whether a node has this name. */
  has(name: string): boolean
  /** All that this node knows: the input of `createRouter`. */
  table(name: string): Uint8Array
  /** What a sender must know. With a name-independent scheme it is the name in UTF-8, whether or not a node has it. */
  address(name: string): Uint8Array
  /** The neighbour behind each port, from port 0. After a rebuild a port may be vacant, and then has "". */
  neighbors(name: string): string[]
  /** The promise for packets sent from this node. In a directed graph it bounds round trips. */
  stretchBound(name: string): number
  /** Forwards one packet through the stored tables. */
  route(from: string, to: string, options?: RouteOptions): RouteResult
  /**
   * The header that two nodes agree on once a first packet has arrived; null if it can't. Later packets start with
   * `forward(header)` at the source. A UsageError if the scheme has no handshake.
   */
  handshake(from: string, to: string): Uint8Array | null
  /**
   * An estimate in the units of the graph's weights, never below the true distance; null if no path exists.
   * A UsageError unless the build stored distances, or its tables give estimates.
   */
  distance(from: string, to: string): number | null
  /** The graph that the tables are for. */
  toGraphology(): Promise<AbstractGraph>
  /** Closes the files. Closing twice does no harm. */
  close(): void
}

export const openStore = (dir: string): Store => Store.open(dir, readManifest(dir))

export const openTables = (dir: string): Tables => tablesOf(openStore(dir))

export function tablesOf(store: Store): Tables {
  const network = new Network(store)
  const { graph, manifest } = store
  const { scheme, params, seed, distances, addressing, nodes, edges, components, stretchBound, entries, bytes, notes } =
    manifest
  let closed = false
  let oracle: Distances | undefined
  const whileOpen =
    <Args extends unknown[], T>(method: (...args: Args) => T) =>
    (...args: Args): T => {
      if (closed) throw new UsageError({ message: "These tables are closed.", remedy: "Open them again." })
      return method(...args)
    }
  const close = (): void => {
    closed = true
    oracle = undefined
    store.close()
  }
  return {
    info: {
      scheme,
      params,
      seed,
      distances,
      addressing,
      directed: graph.directed ?? false,
      nodes,
      edges,
      components,
      stretchBound,
      entries,
      bytes,
      notes,
    },
    *nodes() {
      for (const node of graph.names.sorted) yield nameOf(graph.names, node)
    },
    has: (name) => findNode(graph.names, String(name)) >= 0,
    table: whileOpen((name) => encodeTable(store.table(store.node(name)))),
    address: whileOpen((name) =>
      addressing === "name" ? new TextEncoder().encode(name) : store.address(store.node(name)),
    ),
    neighbors: (name) => neighborNames(graph, store.node(name)),
    stretchBound: whileOpen((name) => store.stretchBound(store.node(name))),
    route: whileOpen((from, to, options) => route(network, from, to, options)),
    handshake: whileOpen((from, to) => handshake(network, from, to)),
    distance: whileOpen((from, to) => {
      oracle ??= new Distances(store)
      return oracle.between(store.node(from), store.node(to))
    }),
    toGraphology: async () => (await import("../graph/to-graphology.js")).toGraphology(graph),
    close,
    [Symbol.dispose]: close,
  }
}
