/** Forwards packets in the page, through the stored tables, with the same `hopwise/forward` that users import. */
import { NONE } from "../../base/arrays.js"
import { createRouter } from "../../forward.js"
import { type Graph, ownLength } from "../../graph/graph.js"
import { arcBehind } from "../../graph/lasting.js"
import { Search } from "../../metric/search/dijkstra.js"
import { layoutOf } from "../../schemes/routers.js"
import { unpackBundle } from "../../tables/codecs/bundle.js"
import { decodeTable } from "../../tables/envelope.js"
import type { PackedTables } from "../data.js"

export interface Path {
  readonly nodes: ReadonlyArray<number>
  /** In the graph's integer units, without those that stand for zero weights. */
  readonly length: number
}

export interface Routes {
  /** Undefined, like `shortest`, if the destination is unreachable. */
  readonly packet: Path | undefined
  readonly shortest: Path | undefined
  /** What the packet was doing on each hop, for schemes that tell. */
  readonly phases: ReadonlyArray<string | undefined>
}

export async function unpack<T>(packed: string): Promise<T> {
  const text = atob(packed)
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))
  return unpackBundle(new Uint8Array(await new Response(stream).arrayBuffer())) as T
}

export function routeFinder(graph: Graph, { bytes, start }: PackedTables): (source: number, target: number) => Routes {
  const search = new Search(graph, "inward")
  const piece = (index: number): Uint8Array => bytes.subarray(start[index], start[index + 1])
  const layout = layoutOf(decodeTable(piece(0)))

  function shortestPath(source: number, target: number): Path | undefined {
    const length = search.run(target, { stop: (node) => node === source }).distance[source]
    if (length === Infinity) return undefined
    const nodes: number[] = []
    for (let node = source; node !== NONE; node = search.parent(node)) nodes.push(node)
    return { nodes, length: ownLength(graph, length) }
  }

  return (source, target) => {
    const nodes = [source]
    const phases: Array<string | undefined> = []
    let node = source
    let length = 0
    let step = createRouter(piece(2 * node)).send(piece(2 * target + 1))
    while (step._tag === "Forward" && nodes.length < 1000 + 50 * graph.nodeCount) {
      const arc = arcBehind(graph, node, step.port)
      node = graph.head[arc]
      length += ownLength(graph, graph.weight[arc])
      nodes.push(node)
      phases.push(layout.phase?.(step.header))
      step = createRouter(piece(2 * node)).forward(step.header)
    }
    const packet = step._tag === "Deliver" && node === target ? { nodes, length } : undefined
    const shortest = shortestPath(source, target)
    // Of equally short paths, show the one that the packet took.
    return { packet, shortest: packet && packet.length === shortest?.length ? packet : shortest, phases }
  }
}
