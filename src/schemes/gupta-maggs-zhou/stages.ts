/**
 * Gupta, Maggs and Zhou, "On hierarchical routing in doubling metrics" (2004), §3 and §4.
 *
 * Random ball cutting builds hierarchies of clusters from the bottom up, and an address names the clusters around a
 * node. A table has a port toward the nearest node of each of many clusters: small ones nearby, large ones far away. A
 * packet heads for the smallest cluster around its destination that it validly can, and chooses again on entering it.
 *
 * Which clusters a node holds is decided by fitted.ts or by paper.ts. The searches from the clusters run in parallel,
 * as do the candidate hierarchies and the diameters of the fitted constants.
 */
import { Growable } from "../../base/arrays.js"
import { degree, type Graph, reachableFrom } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { tables } from "../../pipeline/outputs.js"
import { type Regrouped, regroup } from "../../pipeline/regroup.js"
import type { Plan, Stage } from "../../pipeline/stage.js"
import { writeKeySet, writePortMap } from "../../tables/codecs/key-set.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { writePlace } from "../parts/place.js"
import { ClusterKeys, type Design } from "./design.js"
import { designStage, holdersOf } from "./design-stages.js"
import type { GuptaParams } from "./params.js"
import { guptaLayout } from "./router.js"

/** A node's rows must come in ascending order of key. */
export const ENTRY_COLUMNS = { key: Uint32Array, hop: Uint32Array }
export type Entries = Regrouped<typeof ENTRY_COLUMNS>

/** An entry's port and its ValidPath bit, in one number. */
export const hopOf = (port: number, valid: boolean): number => 2 * port + (valid ? 1 : 0)

export function plan(params: GuptaParams): Plan {
  const design = designStage(params)
  return tablesFrom(design, searchedEntries(design))
}

const searchedEntries = (design: Stage<Design>): Stage<Entries> =>
  regroup({
    name: "ports toward clusters",
    version: 1,
    inputs: { design },
    columns: ENTRY_COLUMNS,
    shards: ({ inputs }) => inputs.design.shardStart.length - 1,
    run({ graph, inputs: { design } }) {
      const search = new Search(graph)
      const keys = new ClusterKeys(design.hierarchies)
      const holdersFor = holdersOf(graph, design)
      return (shard, emit) => {
        for (let key = design.shardStart[shard]; key < design.shardStart[shard + 1]; key++) {
          const holders = holdersFor(key)
          const members = keys.nodesOf(key)
          const { settled, count, distance, portToOrigin } = search.run(members, holders.bounds())
          for (let at = members.length; at < count; at++) {
            const node = settled[at]
            emit(node, key, hopOf(portToOrigin[node], holders.valid(node, distance[node])))
          }
        }
      }
    },
  })

export const tablesFrom = (design: Stage<Design>, entries: Stage<Entries>): Plan => ({
  tables: tables({
    version: 1,
    layout: guptaLayout.code,
    inputs: { design, entries },
    run({ graph, inputs }) {
      const write = nodeWriter(graph, inputs.design)
      return (block, out) => {
        const { first, key, hop } = inputs.entries.at(block)
        for (let node = block.start; node < block.end; node++) {
          const [start, end] = [first[node - block.start], first[node - block.start + 1]]
          write(out, node, key.subarray(start, end), hop.subarray(start, end))
        }
      }
    },
  }),
})

function nodeWriter(
  graph: Graph,
  design: Design,
): (out: RecordWriter, node: number, keys: Uint32Array, hops: Uint32Array) => void {
  const clusters = new ClusterKeys(design.hierarchies)
  const ports = new Growable(Uint32Array)
  const invalid = new Growable(Uint32Array)
  return (out, node, keys, hops) => {
    ports.length = invalid.length = 0
    for (let row = 0; row < keys.length; row++) {
      ports.push(hops[row] >>> 1)
      if ((hops[row] & 1) === 0) invalid.push(keys[row])
    }
    const around = clusters.around(node)
    for (const key of around) out.address.varint(key)
    const own = Uint32Array.from(around.slice(1)).sort()
    writePlace(out.table, node, reachableFrom(graph, node))
    writeKeySet(out.table, own)
    writePortMap(out.table, degree(graph, node), keys, ports.values)
    writeKeySet(out.table, invalid.view())
    out.finishNode({ entries: own.length + keys.length })
  }
}
