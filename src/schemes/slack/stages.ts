/** From an itinerary to the contents of its search trees: the stages that both schemes with slack share. */
import { sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { TreeIntervals } from "../../metric/trees/intervals.js"
import { SearchTree } from "../../metric/trees/search-tree.js"
import { shardCount } from "../../pipeline/blocks.js"
import { type Regrouped, regroup } from "../../pipeline/regroup.js"
import type { Stage } from "../../pipeline/stage.js"
import type { HashedNames } from "../parts/names/hash-stage.js"
import { type Itinerary, type Slots, slotsOf } from "./itinerary.js"
import { NeededNames, type Needs } from "./needs.js"

/** All that is decided before the search trees are filled. */
export type Lookups = {
  readonly itinerary: Itinerary
  readonly needs: Needs
  readonly slots: Slots
  /** By node: 1 if it alone is a tree that holds its whole component. Such nodes share one stored dictionary. */
  readonly holdsAll: Uint8Array
  /** The other trees, those with one rival in a row; and about how many names they hold together. */
  readonly toFill: Uint32Array
  readonly names: number
}

const SAMPLED_TREES = 256

export function lookupsOf(graph: Graph, itinerary: Itinerary, needs: Needs): Lookups {
  const { root, size } = itinerary
  const isWhole = (tree: number): boolean => size[tree] === 1 && needs.radius[tree] === Infinity
  const holdsAll = new Uint8Array(graph.nodeCount)
  const trees = sequence(0, root.length)
  for (const tree of trees) if (isWhole(tree)) holdsAll[root[tree]] = 1
  const toFill = trees.filter((tree) => !isWhole(tree)).sort((a, b) => needs.rival[a] - needs.rival[b] || a - b)
  const sample = new NeededNames(graph, itinerary, needs).sample(toFill, SAMPLED_TREES)
  const names = sample.reduce((sum, { names }) => sum + (names * toFill.length) / sample.length, 0)
  return { itinerary, needs, slots: slotsOf(itinerary), holdsAll, toFill, names }
}

const nameColumns = { node: Uint32Array }
/** The nodes whose names each node holds, once for each tree that asks it to. */
export type HeldNames = Regrouped<typeof nameColumns>

/** Trees are dealt to the shards in turn, because those of the top levels, which hold the most, lie together. */
const TREES_PER_DEAL = 16

export const heldNames = (lookups: Stage<Lookups>, hashes: Stage<HashedNames>): Stage<HeldNames> =>
  regroup({
    name: "names",
    version: 1,
    inputs: { lookups, hashes },
    columns: nameColumns,
    shards: ({ inputs: { lookups } }) => shardCount(Math.ceil(lookups.toFill.length / TREES_PER_DEAL), lookups.names),
    run({ graph, inputs: { lookups, hashes } }, shards) {
      const { itinerary, needs, toFill } = lookups
      const needed = new NeededNames(graph, itinerary, needs)
      const searchTree = new SearchTree(graph)
      return (shard, emit) => {
        for (let at = shard * TREES_PER_DEAL; at < toFill.length; at += shards * TREES_PER_DEAL) {
          for (const tree of toFill.subarray(at, at + TREES_PER_DEAL)) {
            searchTree.onBall(itinerary.root[tree], itinerary.height[tree])
            for (const node of needed.of(tree)) emit(searchTree.holder(hashes.value[node]), node)
          }
        }
      }
    },
  })

const memberColumns = { tree: Uint32Array, number: Uint32Array, size: Uint32Array, port: Uint32Array }
/** For each tree of several nodes that a node is in: a row for the node itself, then one for each of its children. */
export type Memberships = Regrouped<typeof memberColumns>

export const memberships = (lookups: Stage<Lookups>): Stage<Memberships> =>
  regroup({
    name: "search trees",
    version: 1,
    inputs: { lookups },
    columns: memberColumns,
    shards({ inputs }) {
      const { size } = inputs.lookups.itinerary
      const rows = size.reduce((sum, nodes) => sum + 2 * (nodes - 1), 0)
      return shardCount(size.length, rows)
    },
    run({ graph, inputs }, shards) {
      const { root, height, size } = inputs.lookups.itinerary
      const searchTree = new SearchTree(graph)
      const intervals = new TreeIntervals(searchTree.tree)
      return (shard, emit) => {
        for (let id = shard; id < root.length; id += shards) {
          if (size[id] === 1) continue
          const { count, node } = searchTree.onBall(root[id], height[id]).tree
          intervals.listAll()
          for (let at = 0; at < count; at++) {
            const record = intervals.record(at)
            emit(node[at], id, record.number, record.size, record.portUp)
            for (const child of record.children) emit(node[at], id, child.number, child.size, child.port)
          }
        }
      }
    },
  })
