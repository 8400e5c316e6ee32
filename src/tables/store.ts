import { quote, UsageError } from "../base/errors.js"
import { componentCount, type Graph } from "../graph/graph.js"
import { portCount } from "../graph/lasting.js"
import { findNode, nameBytes } from "../graph/names.js"
import { unpackBundle } from "./codecs/bundle.js"
import { MANIFEST } from "./file-names.js"
import { graphFault } from "./graph-check.js"
import { unpackGraph } from "./graph-file.js"
import { type Keys, keysFit, type Legend } from "./legend.js"
import type { Manifest } from "./manifest.js"
import { type NodeRecord, RecordReader } from "./record-reader.js"
import type { Table } from "./router.js"
import { type Contents, damaged, readStored } from "./stored-file.js"

/** All that another thread needs to open the same store, sharing the graph's memory. */
export interface StoreHandle {
  readonly dir: string
  readonly manifest: Manifest
  readonly graphBytes: Uint8Array
  /** Of tables that were built in memory, whose `dir` is only a name for messages. */
  readonly contents?: Contents
}

/** A finished directory, by node number. */
export class Store {
  readonly dir: string
  readonly manifest: Manifest
  readonly graph: Graph
  readonly tables: RecordReader
  /** Has files only if the build stored distances. */
  readonly sketches: RecordReader

  static open(dir: string, manifest: Manifest): Store {
    const graphBytes = readStored(dir, manifest.graph)
    const graph = unpackGraph(graphBytes)
    const fault = graphFault(graph)
    if (fault) throw damaged(dir, manifest.graph.path, fault)
    const { nodes, edges, components } = manifest
    const sized = graph.nodeCount === nodes && graph.edgeCount === edges && componentCount(graph) === components
    if (!sized || graph.directed !== manifest.directed || !graph.lasting !== !manifest.previous) {
      throw damaged(dir, manifest.graph.path, "it is not the graph that the manifest describes")
    }
    return new Store({ dir, manifest, graphBytes })
  }

  /** For the handle of a store that `open` has checked. */
  constructor(readonly handle: StoreHandle) {
    const { dir, manifest, contents } = handle
    this.dir = dir
    this.manifest = manifest
    this.graph = unpackGraph(handle.graphBytes)
    this.tables = new RecordReader(dir, manifest.tables, manifest.nodes, manifest.blockSize, contents)
    this.sketches = new RecordReader(dir, manifest.sketches, manifest.nodes, manifest.blockSize, contents)
  }

  /** The node with this name. */
  node(name: string): number {
    const node = findNode(this.graph.names, String(name))
    if (node >= 0) return node
    throw new UsageError({
      message: `The graph in ${quote(this.dir, 400)} has no node named ${quote(String(name))}.`,
      remedy: "Names are text, spelled as in the graph file: 007 is not 7.",
    })
  }

  table(node: number, { layout, own, shared }: NodeRecord = this.tables.node(node)): Table {
    return { layout, degree: portCount(this.graph, node), own, shared }
  }

  /** A copy, which the caller may keep. */
  address(node: number, record?: NodeRecord): Uint8Array {
    const named = this.manifest.addressing === "name"
    return new Uint8Array(named ? nameBytes(this.graph.names, node) : (record?.address ?? this.tables.address(node)))
  }

  stretchBound(node: number): number {
    return this.tables.fact("stretchBound", node)
  }

  legend(): Legend {
    const [file] = this.manifest.legend
    if (!file) return {}
    const legend = unpackBundle(this.handle.contents?.[file.path] ?? readStored(this.dir, file)) as Legend
    if (legend instanceof Object && Object.values(legend).every((keys) => keysFit(keys, this.graph))) return legend
    throw damaged(this.dir, file.path, "it is not a legend of this graph")
  }

  /** The legend of a scheme with one level of landmarks. */
  landmarks(): Keys {
    const { landmark } = this.legend()
    if (landmark) return landmark
    throw damaged(this.dir, MANIFEST, "it lists no landmarks")
  }

  close(): void {
    this.tables.close()
    this.sketches.close()
  }
}
