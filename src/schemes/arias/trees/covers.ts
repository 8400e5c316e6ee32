/**
 * Arias, Cowen, Laing, Rajaraman and Taka, "Compact routing with name independence", 2003, §4.
 *
 * Level i is a sparse cover of the balls of 2^i lightest edges. Each cluster has a shortest-path tree with a dictionary
 * of its members, and a source tries the clusters that hold its balls from the lowest level up. A look-up starts at
 * the tree's root, so a cluster stores its dictionary once, where the source gives every member k·n^(1/k) entries of
 * it. A component's last level is a single tree, as soon as one is shallow enough. The levels are built in parallel.
 */
import { type Range, sequence } from "../../../base/arrays.js"
import { componentNodes, degree, type Graph } from "../../../graph/graph.js"
import { SparseCovers } from "../../../metric/decompositions/sparse-cover.js"
import { approximateMiddles, type Middles } from "../../../metric/middles.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { heavyPathLabel, heavyPathRecord } from "../../../metric/trees/heavy-paths.js"
import type { Tree } from "../../../metric/trees/tree.js"
import { type EmitBytes, regroupBytes } from "../../../pipeline/regroup-bytes.js"
import { job, type Plan } from "../../../pipeline/stage.js"
import { type HashOptions, hashedNames } from "../../parts/names/hash-stage.js"
import { writeHeavyPathLabel, writeHeavyPathRecord } from "../../parts/trees/heavy-paths.js"
import { MembershipWriter, membershipTables, type TreeRouting } from "./memberships.js"
import { ariasCoverLayout, LEVELS, Role } from "./router.js"

type Scales = {
  readonly centers: Middles
  /** Each node's lightest edge. Below that radius its ball holds no destination. */
  readonly lightest: Float64Array
  /** The radius of each level but the last, whose trees span the components. */
  readonly radii: number[]
}

/** How deep a tree may be at the level of this radius. */
const depthAllowed = (k: number, radius: number): number => (2 * k - 1) * radius

function scalesOf(graph: Graph, k: number): Scales {
  const { firstArc, weight } = graph
  const centers = approximateMiddles(graph)
  const lightest = new Float64Array(graph.nodeCount).map((_, node) =>
    weight.subarray(firstArc[node], firstArc[node + 1]).reduce((a, b) => Math.min(a, b), Infinity),
  )
  const deepest = centers.radius.reduce((a, b) => Math.max(a, b))
  const radii: number[] = []
  const unit = lightest.reduce((a, b) => Math.min(a, b))
  for (let radius = unit; depthAllowed(k, radius) < deepest; radius *= 2) radii.push(radius)
  return { centers, lightest, radii }
}

const heavyPaths = (tree: Tree): TreeRouting => ({
  writeRecord(out, at, degree) {
    writeHeavyPathRecord(out, degree, heavyPathRecord(tree, at))
    return 1
  },
  writeLabel: (out, at) => writeHeavyPathLabel(out, heavyPathLabel(tree, at)),
})

/** Adds the trees of one level at a time to a writer. */
class Levels {
  private readonly search: Search
  private readonly covers: SparseCovers
  /** Confines a search to the cluster at hand. */
  private readonly limit: Float64Array
  private readonly role: Uint8Array

  constructor(
    private readonly graph: Graph,
    private readonly k: number,
    private readonly scales: Scales,
    private readonly writer: MembershipWriter,
  ) {
    this.search = new Search(graph)
    this.covers = new SparseCovers(this.search, k)
    this.limit = new Float64Array(graph.nodeCount)
    this.role = new Uint8Array(graph.nodeCount).fill(Role.Member)
  }

  /** Returns how many trees the level has. */
  addCover(level: number, emit: EmitBytes): number {
    const { graph, search, limit, role, scales } = this
    const radius = scales.radii[level]
    const roleOf = (node: number): number => role[node]
    // Farther holders lengthen routes, so they take turns only where a directory has √n entries.
    const turn = this.k === 2 ? level : 0
    let trees = 0
    scales.centers.radius.forEach((depth, component) => {
      if (depth <= depthAllowed(this.k, radius)) return
      const nodes = componentNodes(graph, component)
      // Hubs make good roots. But a root keeps a directory, so the nodes take turns, and each comes first at one level.
      const byDegree = sequence(nodes.start, nodes.end).sort((a, b) => degree(graph, b) - degree(graph, a) || a - b)
      const inTurn = [true, false].flatMap((first) => [
        ...byDegree.filter((_, rank) => (rank % scales.radii.length === level) === first),
      ])
      const centers = Uint32Array.from(inTurn).filter((node) => scales.lightest[node] <= radius)
      for (const { root, members, kernel } of this.covers.cover(centers, radius)) {
        for (const node of members) limit[node] = Infinity
        for (const node of kernel) role[node] = Role.Home
        const id = trees++ * LEVELS + level
        this.writer.add(search.run(root, { limit }), { id, capacity: this.capacity(nodes), turn, roleOf }, emit)
        for (const node of members) limit[node] = 0
        for (const node of kernel) role[node] = Role.Member
      }
    })
    return trees
  }

  addSpanningTrees(level: number, emit: EmitBytes): number {
    const roots = this.scales.centers.node
    roots.forEach((root, component) => {
      const id = component * LEVELS + level
      const capacity = this.capacity(componentNodes(this.graph, component))
      this.writer.add(this.search.run(root), { id, capacity, roleOf: () => Role.LastHome }, emit)
    })
    return roots.length
  }

  private capacity({ start, end }: Range): number {
    return (end - start) ** (1 / this.k)
  }
}

export function plan(k: number, options?: HashOptions): Plan {
  const hashed = hashedNames(options)
  const scales = job({ name: "scales", version: 1, inputs: {}, run: ({ graph }) => scalesOf(graph, k) })
  const trees = regroupBytes({
    name: "covers and dictionaries",
    version: 3,
    inputs: { hashed, scales },
    shards: ({ inputs }) => inputs.scales.radii.length + 1,
    run({ graph, inputs, note }, shards) {
      const writer = new MembershipWriter(graph, inputs.hashed.value, heavyPaths)
      const levels = new Levels(graph, k, inputs.scales, writer)
      return (level, emit) => {
        note("levels", 1)
        note("trees", level < shards - 1 ? levels.addCover(level, emit) : levels.addSpanningTrees(level, emit))
      }
    },
  })
  return { tables: membershipTables(ariasCoverLayout.code, { hashed, trees }) }
}
