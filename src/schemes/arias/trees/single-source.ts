/**
 * Arias, Cowen, Laing, Rajaraman and Taka, "Compact routing with name independence", 2003, §2.1.
 *
 * The root knows its √n nearest nodes by name, and each of them holds the labels of one block of hashed names in the
 * root's shortest-path tree. Any other destination is at least as far as its block, so the look-up costs at most twice
 * the distance. Other components get a root near their middle, and no promise. It is one search, so one shard.
 */
import { componentOf } from "../../../graph/graph.js"
import { findNode } from "../../../graph/names.js"
import { approximateMiddles } from "../../../metric/middles.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { TreeIntervals } from "../../../metric/trees/intervals.js"
import type { Tree } from "../../../metric/trees/tree.js"
import { regroupBytes } from "../../../pipeline/regroup-bytes.js"
import type { Plan } from "../../../pipeline/stage.js"
import { type HashOptions, hashedNames } from "../../parts/names/hash-stage.js"
import { writeIntervalRecord, writeShortLabel } from "../../parts/trees/intervals.js"
import { MembershipWriter, membershipTables, type TreeRouting } from "./memberships.js"
import { ariasTreeLayout, LEVELS, Role } from "./router.js"

function shortLabels(tree: Tree): TreeRouting {
  const intervals = new TreeIntervals(tree)
  return {
    prepare: () => intervals.spareHubs(),
    writeRecord(out, at, degree) {
      const record = intervals.record(at)
      writeIntervalRecord(out, degree, record)
      return 1 + record.children.length
    },
    writeLabel: (out, at) => writeShortLabel(out, intervals.shortLabel(at)),
  }
}

export function plan(rootName: string, options?: HashOptions): Plan {
  const hashed = hashedNames(options)
  const trees = regroupBytes({
    name: "tree and dictionary",
    version: 3,
    inputs: { hashed },
    shards: () => 1,
    run:
      ({ graph, inputs }) =>
      (_, emit) => {
        const writer = new MembershipWriter(graph, inputs.hashed.value, shortLabels)
        const search = new Search(graph)
        const roots = approximateMiddles(graph).node
        const root = findNode(graph.names, rootName)
        roots[componentOf(graph, root)] = root
        roots.forEach((each, component) => {
          const capacity = Math.sqrt(search.run(each).count)
          writer.add(search, { id: component * LEVELS, capacity, roleOf: () => Role.LastHome }, emit)
        })
      },
  })
  return {
    tables: membershipTables(ariasTreeLayout.code, { hashed, trees }, (graph, promise) => {
      const root = findNode(graph.names, rootName)
      return (node) => (node === root ? promise : Infinity)
    }),
  }
}
