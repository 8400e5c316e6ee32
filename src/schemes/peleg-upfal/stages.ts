/**
 * Peleg and Upfal, "A trade-off between space and efficiency for routing tables" (1989), §4.
 *
 * Each level cuts the graph into clusters, with interval routing inside each and direct routes between the leaders of
 * clusters that come within m hops of each other; m doubles from level to level. A packet tries the levels in turn,
 * and returns to its source after each one that fails.
 *
 * Hubs lead first, a component stops at its first level of one cluster, and nothing is random. The levels are
 * partitioned in parallel, and each level's direct routes are shared out by leader.
 */
import { Growable, type Range } from "../../base/arrays.js"
import { componentOf, degree, type Graph, reachableFrom } from "../../graph/graph.js"
import { TreeIntervals } from "../../metric/trees/intervals.js"
import { Tree } from "../../metric/trees/tree.js"
import { shardCount, shardRange } from "../../pipeline/blocks.js"
import { tables } from "../../pipeline/outputs.js"
import { type Emit, regroup } from "../../pipeline/regroup.js"
import { fanOut, job, type Plan } from "../../pipeline/stage.js"
import { DirectRoutes } from "./direct-routes.js"
import { dropUnusedLevels, enoughLevels, mostLevels, type Region, reachOf, regionOf, treesOf } from "./regions.js"
import { pelegUpfalLayout } from "./router.js"
import { CHILD, GUEST, RESIDENT, ROUTE_COLUMNS, TableWriter, TREE_COLUMNS } from "./write-table.js"

/** The leaders of one level whose direct routes are one shard. */
type RouteShard = Range & { readonly level: number }

export function plan(k: number): Plan {
  const diameters = job({ name: "diameters", version: 1, inputs: {}, run: ({ graph }) => enoughLevels(graph) })
  const partitions = fanOut({
    name: "partitions",
    version: 1,
    inputs: { diameters },
    shards: ({ inputs }) => mostLevels(inputs.diameters),
    run:
      ({ graph, inputs }) =>
      (level) =>
        regionOf(graph, inputs.diameters, level, k),
  })
  const hierarchy = job({
    name: "levels",
    version: 1,
    inputs: { diameters, partitions },
    run({ graph, inputs, note }) {
      const levels = inputs.diameters.slice()
      const routeShards: RouteShard[] = []
      for (let level = 0; level < mostLevels(levels); level++) {
        const region = inputs.partitions.at(level)
        dropUnusedLevels(graph, levels, level, region)
        for (const shard of shareOutRoutes(region, level, k)) routeShards.push(shard)
      }
      note("levels", mostLevels(levels))
      return { levels, routeShards }
    },
  })
  const trees = regroup({
    name: "cluster trees",
    version: 1,
    inputs: { hierarchy, partitions },
    columns: TREE_COLUMNS,
    shards: ({ inputs }) => mostLevels(inputs.hierarchy.levels),
    run:
      ({ graph, inputs }) =>
      (level, emit) =>
        emitTrees(graph, inputs.partitions.at(level), level, emit),
  })
  const routes = regroup({
    name: "direct routes",
    version: 1,
    inputs: { hierarchy, partitions },
    columns: ROUTE_COLUMNS,
    shards: ({ inputs }) => inputs.hierarchy.routeShards.length,
    run:
      ({ graph, inputs }) =>
      (shard, emit) => {
        const { level, start, end } = inputs.hierarchy.routeShards[shard]
        const region = inputs.partitions.at(level)
        const direct = new DirectRoutes(graph, region, reachOf(level))
        const listener = (node: number, leader: number, port: number): void => emit(node, level, leader, port)
        for (let node = start; node < end; node++) if (region.home[node] === node) direct.lay(node, listener)
      },
  })
  return {
    tables: tables({
      version: 1,
      layout: pelegUpfalLayout.code,
      inputs: { hierarchy, trees, routes },
      run({ graph, inputs }) {
        const writer = new TableWriter(graph.nodeCount)
        return (block, out) => {
          const rows = { trees: inputs.trees.at(block), routes: inputs.routes.at(block) }
          for (let node = block.start; node < block.end; node++) {
            const place = { node, ...reachableFrom(graph, node) }
            const levels = inputs.hierarchy.levels[componentOf(graph, node)]
            const facts = { place, levels, degree: degree(graph, node), offset: node - block.start }
            out.finishNode({ entries: writer.write(out, facts, rows) })
          }
        }
      },
    }),
  }
}

/** Even shares of a level's leaders. Each has about n^(1/k) routes, which merge as they near it. */
function shareOutRoutes({ home }: Region, level: number, k: number): RouteShard[] {
  const leaders = new Growable(Uint32Array)
  for (let node = 0; node < home.length; node++) if (home[node] === node) leaders.push(node)
  const records = leaders.length * Math.min(home.length, (home.length ** (1 / k) * reachOf(level)) / 2)
  // A shard reads its whole level first, so it should have more to do than that.
  const shards = Math.min(shardCount(leaders.length, records), Math.ceil(records / (2 * home.length + 4096)))
  return Array.from({ length: Math.max(1, shards) }, (_, shard) => {
    const { start, end } = shardRange(leaders.length, Math.max(1, shards), shard)
    return { level, start: leaders.values[start], end: end < leaders.length ? leaders.values[end] : home.length }
  })
}

/** A row for each member of each tree, followed by a row for each of its children. */
function emitTrees(graph: Graph, region: Region, level: number, emit: Emit): void {
  const intervals = new TreeIntervals(new Tree(graph))
  for (const { member, portUp } of treesOf(region)) {
    const leader = member[0]
    intervals.tree.ofPorts(member, portUp)
    intervals.listAll()
    member.forEach((node, at) => {
      const record = intervals.record(at)
      const role = region.home[node] === leader ? RESIDENT : GUEST
      emit(node, level, role, leader, record.number, record.size, record.portUp)
      for (const child of record.children) emit(node, level, CHILD, leader, child.number, child.size, child.port)
    })
  }
}
