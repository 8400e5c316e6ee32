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
import { invert } from "../../graph/name-sort.js"
import { Search } from "../../metric/search/dijkstra.js"
import { legend, tables } from "../../pipeline/outputs.js"
import { type Regrouped, regroup } from "../../pipeline/regroup.js"
import { job, type Plan, type Stage } from "../../pipeline/stage.js"
import { writeKeySet } from "../../tables/codecs/key-set.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { writePlace } from "../parts/place.js"
import { ClusterKeys, type Design } from "./design.js"
import { designStage, holdersOf } from "./design-stages.js"
import { writeHeld } from "./held.js"
import type { GuptaParams } from "./params.js"
import { guptaLayout } from "./router.js"
import { storedKeys } from "./stored-keys.js"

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

export function tablesFrom(design: Stage<Design>, entries: Stage<Entries>): Plan {
  const stored = job({
    name: "keys",
    version: 1,
    inputs: { design },
    run: ({ graph, inputs }) => storedKeys(graph, inputs.design.hierarchies),
  })
  return {
    tables: tables({
      version: 2,
      layout: guptaLayout.code,
      inputs: { design, entries, stored },
      run({ graph, inputs }) {
        const write = nodeWriter(graph, inputs.design, inputs.stored)
        return (block, out) => {
          const { first, key, hop } = inputs.entries.at(block)
          for (let node = block.start; node < block.end; node++) {
            const [start, end] = [first[node - block.start], first[node - block.start + 1]]
            write(out, node, key.subarray(start, end), hop.subarray(start, end))
          }
        }
      },
    }),
    legend: legend({
      version: 1,
      inputs: { stored },
      run: ({ graph, inputs }) => ({
        node: {
          first: new Uint32Array(graph.componentStart.length),
          node: invert(inputs.stored.subarray(0, graph.nodeCount)),
        },
      }),
    }),
  }
}

function nodeWriter(
  graph: Graph,
  design: Design,
  stored: Uint32Array,
): (out: RecordWriter, node: number, keys: Uint32Array, hops: Uint32Array) => void {
  const clusters = new ClusterKeys(design.hierarchies)
  const portOf = new Uint32Array(stored.length)
  const invalid = new Growable(Uint32Array)
  return (out, node, keys, hops) => {
    invalid.length = 0
    for (let row = 0; row < keys.length; row++) {
      keys[row] = stored[keys[row]]
      portOf[keys[row]] = hops[row] >>> 1
      if ((hops[row] & 1) === 0) invalid.push(keys[row])
    }
    const around = Uint32Array.from(clusters.around(node), (key) => stored[key])
    for (const key of around) out.address.varint(key)
    writePlace(out.table, stored[node], reachableFrom(graph, node))
    writeKeySet(out.table, around.subarray(1).sort())
    writeHeld(out.table, degree(graph, node), keys.sort(), portOf)
    writeKeySet(out.table, invalid.view().sort())
    out.finishNode({ entries: around.length - 1 + keys.length })
  }
}
