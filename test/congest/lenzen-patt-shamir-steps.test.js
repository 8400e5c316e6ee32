// Steps of the distributed construction that small random graphs never depend on.
import { expect, test } from "vitest"
import { simulateWithSpanner } from "#congest/lenzen-patt-shamir/checked-run.js"
import { longRange } from "#congest/lenzen-patt-shamir/long-range.js"
import { treeLabels } from "#congest/lenzen-patt-shamir/tree-labels.js"
import { bfsTree } from "#congest/primitives/bfs-tree.js"
import { simulate } from "#congest/simulator/simulator.js"
import { toGraph } from "../support/graphs.js"

const range = (count) => [...Array(count).keys()]
const ring = (count) => toGraph(range(count).map((u) => [u, (u + 1) % count]))

/** The spanner of a skeleton that holds every node. */
function* spannerOfAll(node, settings) {
  const short = { level: 1, draw: 0, lists: [[{ source: node.id, distance: 0, port: 0 }]] }
  return yield* longRange(node, yield* bfsTree(node), short, settings)
}

test("a tree label has at most log₂ n light edges", async () => {
  const spine = range(31).map((u) => [u, u + 1])
  const comb = toGraph([...spine, ...range(32).map((u) => [u, u + 32])])
  function* program(node) {
    const tree = yield* bfsTree(node)
    return yield* treeLabels(node, tree, tree.parent)
  }
  const { outputs } = await simulate(comb, program, { seed: "comb" })
  expect(Math.max(...outputs.map(({ label }) => label.lightPorts.length))).toBeLessThanOrEqual(6)
})

test("marks that some list fills up without reaching are drawn again", async () => {
  // With equal priorities the lowest ids are marked, and those lie side by side.
  const firstDrawTies = (node) =>
    new Proxy(node, {
      get(_, key) {
        if (key === "random") return (...item) => (item.join() === "priority,0" ? () => 0 : node.random(...item))
        return typeof node[key] === "function" ? node[key].bind(node) : node[key]
      },
    })
  const program = (node) => spannerOfAll(firstDrawTies(node), { k: 2, reach: 1 })
  const [{ leaders }] = (await simulate(ring(121), program, { seed: "marks" })).outputs
  expect(leaders).toHaveLength(11)
  expect(leaders).not.toEqual(range(11))
})

test("a run that was cut off is repeated while the caller's estimates are too long, though its spanner is good", async () => {
  const isCertain = async (estimatesOf) => {
    const { outputs } = await simulateWithSpanner(
      ring(12),
      spannerOfAll,
      { seed: "cut", k: 1, reach: 0.1 },
      estimatesOf,
    )
    return outputs.find(({ spanner }) => spanner).spanner.certain
  }
  expect(await isCertain()).toBe(false)
  expect(await isCertain(() => () => new Array(12).fill(Infinity))).toBe(true)
})
