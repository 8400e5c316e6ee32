// Each step of the proofs on the scheme's page, against all distances. Routes have too much slack to show one broken.
import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomStream } from "#base/random.js"
import { ancestorAt, contains, nodesOf } from "#metric/decompositions/hierarchy.js"
import { nestedNets } from "#metric/decompositions/nets.js"
import { paddedHierarchies } from "#metric/decompositions/padded-hierarchies.js"
import { computeInMemory } from "#pipeline/in-memory.js"
import { ClusterKeys } from "#schemes/gupta-maggs-zhou/design.js"
import { designStage } from "#schemes/gupta-maggs-zhou/design-stages.js"
import { PaperRule, paperConstants } from "#schemes/gupta-maggs-zhou/paper.js"
import { storedKeys } from "#schemes/gupta-maggs-zhou/stored-keys.js"
import { layoutOf } from "#schemes/routers.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { openNetwork } from "../support/conformance.js"
import { allDistances, gridEdges, toGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? "proof"
const graph = toGraph(gridEdges(40, 2).map((edge, at) => [...edge, 1 + ((at * at) % 5)]))
const distances = allDistances(graph)
const nodes = [...distances.keys()]
const gap = (node, members) => Math.min(...Array.from(members, (member) => distances[node][member]))

describe.each([1, 0.5])("fitted constants at τ = %d", async (tau) => {
  const params = { tau, constants: "fitted" }
  const { output } = await computeInMemory(designStage(params), graph, { seed, blockSize: 80, stretchBound: 1 + tau })
  const [hierarchy] = output.hierarchies
  const { reach } = output.constants
  const children = [...hierarchy.parent.keys()].filter((cluster) => hierarchy.parent[cluster] !== NONE)

  test("a reach covers all that its parent is open at, by a diameter that is true within a factor 2", () => {
    for (const child of children) {
      const above = [...nodesOf(hierarchy, hierarchy.parent[child])]
      const diameter = Math.max(...above.flatMap((u) => above.map((v) => distances[u][v])))
      const open = reach[child] - Math.max(...above.map((node) => gap(node, nodesOf(hierarchy, child))))
      expect(tau * (open + 1)).toBeGreaterThanOrEqual((1 + tau) * diameter)
      expect(tau * open).toBeLessThan((1 + tau) * 2 * diameter)
    }
  })

  test("just the nodes within its reach hold a cluster, each with a port toward its nearest node", async () => {
    const network = await openNetwork(await buildInline(graph, { scheme: "gupta-maggs-zhou", params, seed }))
    const keys = storedKeys(graph, [hierarchy])
    const faults = []
    for (const node of nodes) {
      const table = decodeTable(network.nodes[node].bytes)
      const ports = new Map(Array.from(layoutOf(table).entries(table), ({ key, port }) => [key, port]))
      for (const cluster of children) {
        const members = nodesOf(hierarchy, cluster)
        const [away, port] = [gap(node, members), ports.get(keys[cluster])]
        const arc = graph.firstArc[node] + port
        const held = away > 0 && away <= reach[cluster]
        if (
          held ? port === undefined || graph.weight[arc] + gap(graph.head[arc], members) !== away : port !== undefined
        )
          faults.push([node, cluster])
      }
    }
    expect(faults).toEqual([])
  })
})

describe("the paper's rule", () => {
  test.each([1, 0.5, 0.01, 1e-6])("ℓ is the least that keeps level i − ℓ within ετρ^(i−1)/4 at τ = %d", (tau) => {
    const [ratio, padding, level] = [257, 1 / 256, 20]
    const { depth } = paperConstants({ top: 30, padding: [1 / 128, padding], whole: [] }, ratio, 1, tau)
    const radius = (of) => (of > 0 ? ratio ** of + radius(of - 1) : 0)
    const allowed = (padding * tau * ratio ** (level - 1)) / 4
    expect(radius(level - depth)).toBeLessThanOrEqual(allowed)
    expect(radius(level - depth + 1)).toBeGreaterThan(allowed)
  })

  // With the paper's ρ and ℓ a small graph has one level, and no ball is ever cut.
  test("an entry is valid just where the node's ball reaches the cluster and lies whole ℓ levels above it", () => {
    const random = randomStream(seed)
    const shape = { ratio: 2, dimension: 1, count: 4, padding: 1 / 4, quorum: 1 }
    const padded = paddedHierarchies(graph, nestedNets(graph, random), shape, random)
    const { hierarchies, top } = padded
    const depth = 2
    const rule = new PaperRule(graph, hierarchies, { ...paperConstants(padded, 2, 1, 1), depth })
    const keys = new ClusterKeys(hierarchies)
    const radius = (level) => Math.min(...padded.padding) * 2 ** level
    const seen = new Set()
    const faults = []
    for (let key = 0; key < keys.count; key++) {
      const holders = rule.holders(key)
      const scopes = keys.appearances(key).flatMap(({ tree, cluster }) => {
        const { parent, level } = hierarchies[tree]
        return Array.from({ length: (level[parent[cluster]] ?? 0) - level[cluster] }, (_, up) => {
          const at = level[cluster] + up + depth
          const above = ancestorAt(hierarchies[tree], cluster, at)
          return { at, has: (node) => contains(hierarchies[tree], above, node) }
        })
      })
      for (const node of nodes) {
        const away = gap(node, keys.nodesOf(key))
        // Padding is checked at each level's own radius, which is at least the one that all levels reached.
        const isWhole = ({ at, has }) => nodes.every((v) => distances[node][v] > padded.padding[at] * 2 ** at || has(v))
        const holds = scopes.some(({ has }) => has(node))
        const valid = scopes.some((scope) => scope.at >= top || (away <= radius(scope.at) && isWhole(scope)))
        if (holders.holds(node, away) !== holds || holders.valid(node, away) !== valid) faults.push([node, key])
        seen.add(`${holds} ${valid}`)
      }
    }
    expect(faults).toEqual([])
    expect([...seen].sort()).toEqual(["false false", "true false", "true true"])
  })
})
