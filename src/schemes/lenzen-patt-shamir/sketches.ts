/**
 * Distance sketches (§5.1): 2k sets H_v(i) of about n^(1/2k) nodes each. The first k have exact distances. The rest
 * are those of the nearest skeleton node, with the way there added. The sets above the skeleton are the spanner's
 * marked leaders, so the spanner's distance to each listed node is exact, and the spanner itself is never needed.
 */

import { Search } from "../../metric/search/dijkstra.js"
import { shardCount } from "../../pipeline/blocks.js"
import { sketches } from "../../pipeline/outputs.js"
import { fanOut, type Stage } from "../../pipeline/stage.js"
import { type Hierarchy, searchListeners } from "./hierarchy.js"
import { shortRange } from "./hierarchy-stages.js"
import { SKETCH_LAYOUT, writeSketch } from "./oracle.js"
import { sketchShape } from "./sampling.js"

export function sketchStage(k: number, key: Stage<number>): Stage<void> {
  const { hierarchy, near } = shortRange(sketchShape(k), key, "sketch ")
  const far = fanOut({
    name: "sketch long range",
    version: 1,
    inputs: { hierarchy },
    shards: ({ graph: { nodeCount }, inputs }) =>
      shardCount(inputs.hierarchy.skeleton.node.length, k * nodeCount ** (1 + 1 / (2 * k))),
    run({ graph, inputs }, shards) {
      const search = new Search(graph)
      return (shard) => skeletonListings(search, inputs.hierarchy, k, shard, shards)
    },
  })
  return sketches({
    version: 1,
    layout: SKETCH_LAYOUT,
    inputs: { hierarchy, near, far },
    run({ inputs }) {
      const { cells } = inputs.hierarchy
      const farOf = bySkeletonNode(inputs.hierarchy, k, inputs.far)
      return (block, out) => {
        const { first, target, distance } = inputs.near.at(block)
        for (let node = block.start; node < block.end; node++) {
          const sketch = new Map<number, number>()
          const toSkeleton = cells[k - 1].distance[node]
          for (const [other, onward] of farOf.get(cells[k - 1].center[node]) ?? [])
            sketch.set(other, toSkeleton + onward)
          // Exact distances come last, so that they replace estimates.
          for (const each of cells.slice(0, k)) sketch.set(each.center[node], each.distance[node])
          for (let at = first[node - block.start]; at < first[node - block.start + 1]; at++) {
            sketch.set(target[at], distance[at])
          }
          writeSketch(out.table, sketch)
          out.finishNode({ entries: sketch.size })
        }
      }
    },
  })
}

/** Triples: a skeleton node, one that it lists, and their distance. */
function skeletonListings(search: Search, hierarchy: Hierarchy, k: number, part: number, parts: number): Float64Array {
  const { level, skeleton } = hierarchy
  const triples: number[] = []
  for (let at = part; at < skeleton.node.length; at += parts) {
    const source = skeleton.node[at]
    for (const node of searchListeners(search, hierarchy, source).nodes()) {
      if (level[node] >= k) triples.push(node, source, search.distance[node])
    }
  }
  return Float64Array.from(triples)
}

function bySkeletonNode(
  { skeleton, cells }: Hierarchy,
  k: number,
  listings: Iterable<Float64Array>,
): Map<number, Map<number, number>> {
  const lists = new Map<number, Map<number, number>>()
  for (const node of skeleton.node) {
    lists.set(node, new Map(cells.slice(k).map(({ center, distance }) => [center[node], distance[node]])))
  }
  for (const triples of listings) {
    for (let at = 0; at < triples.length; at += 3) lists.get(triples[at])?.set(triples[at + 1], triples[at + 2])
  }
  return lists
}
