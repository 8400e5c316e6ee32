/**
 * Distributed Bellman–Ford for all destinations, as distance-vector protocols run it, but one entry to a message. Each
 * round a node tells its neighbours the nearest destination whose distance has changed; sending the nearest first
 * spares most corrections. Every node sends every destination, so it takes at least n rounds.
 */
import { NONE, type Range } from "../base/arrays.js"
import type { Graph } from "../graph/graph.js"
import { MinHeap } from "../metric/search/heap.js"
import { tables } from "../pipeline/outputs.js"
import { writePlace } from "../schemes/parts/place.js"
import { shortestPathLayout } from "../schemes/shortest-path/router.js"
import { ByteWriter } from "../tables/codecs/bytes.js"
import { writePortRow } from "../tables/codecs/port-row.js"
import type { Construction } from "./construction.js"
import { bfsTree } from "./primitives/bfs-tree.js"
import { untilQuiet, type Work } from "./primitives/work.js"
import { type Inbox, kind, type Node, type Steps } from "./simulator/model.js"
import { type RunOptions, simulate } from "./simulator/simulator.js"

const ROUTE = kind("route: destination, distance", "count", "length")

/** Destinations are counted from the component's lowest id. */
class DistanceVector implements Work {
  readonly port: Uint32Array
  private readonly distance: Float64Array
  private readonly changed = new MinHeap()

  constructor(
    private readonly node: Node,
    { start, end }: Range,
  ) {
    this.port = new Uint32Array(end - start)
    this.distance = new Float64Array(end - start).fill(Infinity)
    this.distance[node.id - start] = 0
    this.changed.push(0, node.id - start)
  }

  busy(): boolean {
    return this.changed.size > 0
  }

  send(): void {
    while (this.changed.size > 0) {
      const distance = this.changed.minKey
      const target = this.changed.pop()
      if (distance > this.distance[target]) continue
      this.node.sendExcept(distance === 0 ? NONE : this.port[target], ROUTE, target, distance)
      return
    }
  }

  receive({ a: target, b: onward, port }: Inbox): void {
    const distance = onward + this.node.weight(port)
    const known = this.distance[target]
    if (distance > known || (distance === known && port > this.port[target])) return
    this.port[target] = port
    this.distance[target] = distance
    if (distance < known) this.changed.push(distance, target)
  }
}

function* program(node: Node): Steps<{ table: Uint8Array; entries: number }> {
  const tree = yield* bfsTree(node)
  node.phase("Bellman–Ford")
  const vector = new DistanceVector(node, tree.nodes)
  yield* untilQuiet(node, tree, vector)
  const table = writePlace(new ByteWriter(), node.id, tree.nodes)
  writePortRow(table, node.degree, vector.port)
  return { table: table.toBytes(), entries: tree.size - 1 }
}

export async function construct(graph: Graph, options: RunOptions): Promise<Construction> {
  const { outputs, cost } = await simulate(graph, program, options)
  const written = tables({
    version: 1,
    layout: shortestPathLayout.code,
    inputs: {},
    run: () => (block, out) => {
      for (let node = block.start; node < block.end; node++) {
        out.address.varint(node)
        out.table.raw(outputs[node].table)
        out.finishNode({ entries: outputs[node].entries })
      }
    },
  })
  return { cost, notes: {}, plan: { tables: written } }
}
