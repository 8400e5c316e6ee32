/**
 * Distance sketches (§5.1): 2k sets H_v(i) of about n^(1/2k) nodes each. The first k have exact distances. The rest
 * are those of the nearest skeleton node, with the way there added. The sets above the skeleton are the spanner's
 * marked leaders, so the spanner's distance to each listed node is exact, and the spanner itself is never needed.
 */

import { Search } from "../../metric/search/dijkstra.js"
import { shardCount } from "../../pipeline/blocks.js"
import { sketches } from "../../pipeline/outputs.js"
import { fanOut, type Stage } from "../../pipeline/stage.js"
import { shortRange } from "./hierarchy-stages.js"
import { SKETCH_LAYOUT } from "./oracle.js"
import { sketchShape } from "./sampling.js"
import { bySkeletonNode, type Listing, skeletonListings, writeNodeSketch } from "./sketch-lists.js"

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
          const exact = cells.slice(0, k).map((each): [number, number] => [each.center[node], each.distance[node]])
          for (let at = first[node - block.start]; at < first[node - block.start + 1]; at++) {
            exact.push([target[at], distance[at]])
          }
          writeNodeSketch(out, exact, cells[k - 1].distance[node], farOf.get(cells[k - 1].center[node]) as Listing)
        }
      }
    },
  })
}
