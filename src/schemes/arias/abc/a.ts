/**
 * Scheme A. Every vicinity holds a landmark, and each landmark has a shortest-path tree of its whole component.
 * A holder t gives, for a name w, the landmark l with the least d(t, l) + d(l, w) and the way down its tree. It chooses
 * among the nearest landmarks of the nodes that consult it, which is all that the proof needs. Packets only descend
 * these trees, so a node keeps just its heavy port in each.
 *
 * A *lane* is the landmarks that have one number in their components: one search finds all their trees.
 */
import { NONE, sequence } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import { degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { nearestHolders, vicinitySize } from "../../../metric/decompositions/block-assignment.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { Vicinity } from "../../../metric/search/vicinity.js"
import { descentTo, heavyPort } from "../../../metric/trees/heavy-paths.js"
import { Tree } from "../../../metric/trees/tree.js"
import { shardCount, shardRange } from "../../../pipeline/blocks.js"
import { type Regrouped, regroup } from "../../../pipeline/regroup.js"
import { fanOut, type Plan, type Shards, type Stage } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { vicinityLandmarks } from "../../parts/landmarks/by-vicinities.js"
import type { HashOptions } from "../../parts/names/hash-stage.js"
import { writeDescent } from "../../parts/trees/descents.js"
import { BestLabels, type Candidates, type LaneLabels } from "./best-labels.js"
import { dictionaryPlan } from "./plan.js"
import { ariasALayout } from "./router.js"
import { type CommonStages, commonStages } from "./stages.js"

const laneCount = ({ first }: Landmarks): number =>
  first.subarray(1).reduce((most, end, component) => Math.max(most, end - first[component]), 0)

/** Finds the trees of one lane after another. */
function laneTrees(graph: Graph, { node, first }: Landmarks): (lane: number) => { search: Search; tree: Tree } {
  const search = new Search(graph)
  const tree = new Tree(graph)
  return (lane) => {
    const starts = first.filter((start, component) => start + lane < first[component + 1])
    return { search, tree: tree.ofSearch(search.run(starts.map((start) => node[start + lane]))) }
  }
}

const heavyPorts = ({ landmarks }: CommonStages): Stage<Regrouped<{ port: Uint32ArrayConstructor }>> =>
  regroup({
    name: "heavy ports",
    version: 1,
    inputs: { landmarks },
    columns: { port: Uint32Array },
    shards: ({ graph, inputs }) =>
      shardCount(laneCount(inputs.landmarks), laneCount(inputs.landmarks) * graph.nodeCount),
    run({ graph, inputs }, shards) {
      const treesOf = laneTrees(graph, inputs.landmarks)
      return (shard, emit) => {
        const { start, end } = shardRange(laneCount(inputs.landmarks), shards, shard)
        for (let lane = start; lane < end; lane++) {
          const { tree } = treesOf(lane)
          for (let at = 0; at < tree.count; at++) {
            if (degree(graph, tree.node[at]) > 1) emit(tree.node[at], heavyPort(tree, at))
          }
        }
      }
    },
  })

const laneLabels = ({ landmarks, nameBlocks }: CommonStages): Stage<Shards<LaneLabels>> =>
  fanOut({
    name: "tree labels",
    version: 1,
    inputs: { landmarks, nameBlocks },
    shards: ({ inputs }) => laneCount(inputs.landmarks),
    run({ graph, inputs }) {
      const treesOf = laneTrees(graph, inputs.landmarks)
      const { item } = inputs.nameBlocks
      const out = new ByteWriter()
      return (lane) => {
        const { search, tree } = treesOf(lane)
        const distance = new Float64Array(item.length)
        const start = new Uint32Array(item.length + 1)
        out.reset()
        for (let place = 0; place < item.length; place++) {
          distance[place] = search.distance[item[place]]
          if (distance[place] < Infinity) writeDescent(out.varint(lane), descentTo(tree, tree.indexOf(item[place])))
          start[place + 1] = out.length
        }
        return { distance, start, bytes: out.view() }
      }
    },
  })

const candidates = ({ assignment, nearest }: CommonStages): Stage<Candidates> =>
  regroup({
    name: "landmarks to choose from",
    version: 1,
    inputs: { assignment, nearest },
    columns: { lane: Uint32Array },
    shards: ({ blocks }) => blocks.count,
    run({ graph, blocks, inputs }) {
      const { index } = inputs.nearest
      const vicinity = new Vicinity(graph)
      const lastTold = new Uint32Array(graph.nodeCount)
      return (shard, emit) => {
        const block = blocks.at(shard)
        lastTold.fill(NONE)
        for (const node of sequence(block.start, block.end).sort((a, b) => index[a] - index[b] || a - b)) {
          emit(node, index[node])
          if (degree(graph, node) <= 1) continue
          const { start, end } = reachableFrom(graph, node)
          const members = vicinity.run(node, vicinitySize(end - start)).nodes()
          for (const holder of nearestHolders(inputs.assignment, members, end - start)) {
            if (lastTold[holder] !== index[node]) emit(holder, index[node])
            lastTold[holder] = index[node]
          }
        }
      }
    },
  })

export function plan(options?: HashOptions): Plan {
  const common = commonStages(vicinityLandmarks("landmarks", vicinitySize), options)
  const stages = { ...common, heavy: heavyPorts(common), lanes: laneLabels(common), candidates: candidates(common) }
  return dictionaryPlan(ariasALayout.code, stages, (graph, inputs) => {
    const best = new BestLabels(graph, inputs)
    return (block) => {
      const { first, port } = inputs.heavy.at(block)
      best.choose(block)
      return {
        writeLabel: (out, node) => best.writeOwn(out, node),
        labelsAt: (slot) => best.listAt(slot),
        writeEnd(out, node) {
          const at = node - block.start
          out.packed(port.subarray(first[at], first[at + 1]), bitsFor(degree(graph, node)))
          return 0
        },
      }
    }
  })
}
