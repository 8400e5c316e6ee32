// What the schemes with slack decide before they fill their trees: each step of the proof, and each tree's load.
import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomBelow, randomStream } from "#base/random.js"
import { layoutOf } from "#schemes/routers.js"
import { ItineraryBuilder, LAST } from "#schemes/slack/itinerary.js"
import { budgetFor, NeededNames, needsOf } from "#schemes/slack/needs.js"
import { plan as storagePlan } from "#schemes/slack/storage.js"
import { plan as stretchPlan } from "#schemes/slack/stretch.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { openNetwork } from "../support/conformance.js"
import { allDistances, families, gridEdges, toGraph } from "../support/graphs.js"
import { planOver } from "../support/plans.js"

/** Runs a plan as far as its look-ups. Resolves to those, the stations if it has any, the graph and the warnings. */
async function lookupsOf(input, { tables }) {
  const { lookups } = tables.inputs
  let kept
  const keep = (inputs) => {
    kept = { ...inputs.lookups, stations: inputs.stations }
  }
  const { graph, warnings } = await buildInline(input, {
    planOf: async () => planOver({ ...lookups.inputs, lookups }, keep),
  })
  return { ...kept, graph, warnings }
}

/** Paths of light edges, with so many nodes each, whose first nodes lie on a line with these gaps, in thousands. */
const settlements = (sizes, gaps) => [
  ...sizes.flatMap((size, at) => gridEdges(size, 1).map(([u, v]) => [`${at}.${u}`, `${at}.${v}`, 1])),
  ...gaps.map((gap, at) => [`${at}.0`, `${at + 1}.0`, 1000 * gap]),
]

/** The pairs whose legs pass 1 + gain times their distance, if every holder is as deep in its tree as can be. */
function foundLate({ graph, itinerary, needs }, distances, gainOf) {
  const { root, height, point, tree, next, first } = itinerary
  const needed = new NeededNames(graph, itinerary, needs)
  const held = Array.from(root, (_, each) => new Set(needed.of(each)))
  function legs(source, target) {
    let [length, here] = [0, source]
    for (let stop = first[source]; stop !== NONE; stop = next[stop]) {
      const center = root[tree[stop]]
      length += distances[here][point[stop]] + distances[point[stop]][center] + 2 * height[tree[stop]]
      if (held[tree[stop]].has(target)) return length + distances[center][target]
      here = center
    }
    return Infinity
  }
  return distances.flatMap((row, source) =>
    [...row.keys()]
      .filter((target) => legs(source, target) > (1 + gainOf(source)) * row[target] * (1 + 1e-12))
      .map((target) => [source, target]),
  )
}

describe("the promise", () => {
  test.each([0.01, 0.5, 1, 4])("look-ups and labels together spend epsilon=%d", (epsilon) => {
    const { labelled, gain, slackGain } = budgetFor(epsilon)
    expect((1 + gain) * (1 + labelled)).toBeCloseTo(1 + epsilon, 10)
    expect((1 + slackGain) * (1 + labelled)).toBeCloseTo(9 + epsilon, 10)
  })

  test("labels are routed by the net tree of their share of epsilon", async () => {
    async function rangesOf(scheme, epsilon) {
      const { nodes } = await openNetwork(await buildInline(gridEdges(7, 7), { scheme, params: { epsilon } }))
      const tables = nodes.map(({ bytes }) => decodeTable(bytes))
      return tables.map((table) => [...layoutOf(table).entries(table)].filter(({ kind }) => kind === "range"))
    }
    const expected = await rangesOf("net-tree", budgetFor(4).labelled)
    expect(expected.flat().length).toBeGreaterThan(49)
    expect(await rangesOf("slack-storage", 4)).toEqual(expected)
    expect(await rangesOf("slack-stretch", 4)).toEqual(expected)
  })

  // On a path the triangle inequality is tight, so a term that is left out of the rule shows.
  test("no name is found late, whatever the stops are", () => {
    const graph = toGraph(gridEdges(80, 1))
    const distances = allDistances(graph)
    for (let trial = 0; trial < 60; trial++) {
      const random = randomStream("itinerary", trial)
      const pick = (items) => items[randomBelow(random, items.length)]
      const near = (node, radius) => [...distances.keys()].filter((other) => distances[node][other] <= radius)
      const area = near(randomBelow(random, 80), 6)
      const builder = new ItineraryBuilder(80)
      const [trees, stops] = [[], []]
      const onward = (from, to) => (to ? { next: to.stop, step: distances[from][to.point] } : LAST)
      while (stops.length < 6) {
        if (stops.length < 2 || random() < 0.6) {
          const [root, height] = [pick(area), randomBelow(random, 4)]
          trees.push({ root, id: builder.addTree({ root, height, size: near(root, height).length }) })
        }
        const { root, id } = trees.at(-1)
        const point = random() < 0.5 ? root : pick(area)
        stops.push({ point, stop: builder.addStop(point, id, distances[point][root], onward(point, pick(stops))) })
      }
      for (let node = 0; node < 80; node++)
        builder.addSource(node, onward(node, area.includes(node) ? pick(stops) : stops[0]))
      const gains = [1 + 3 * random(), 4 + 4 * random()]
      const groups = gains.map((gain, parity) => ({ gain, has: (source) => source % 2 === parity }))
      const itinerary = builder.finish()
      const lookups = { graph, itinerary, needs: needsOf(itinerary, groups) }
      expect(foundLate(lookups, distances, (source) => gains[source % 2])).toEqual([])
    }
  })

  const hamlets = settlements([25, 1, 25, 1, 2, 25, 1, 25], [10, 11, 900, 3, 20, 5000, 5200])
  test.each([
    ["slack-storage", families.geometric("steps"), 0.2, storagePlan],
    [
      "slack-stretch",
      families.geometric("steps"),
      0.2,
      (params) => stretchPlan(params, { ownNames: 3, mostLoad: 5, spread: 3 }),
    ],
    ["slack-stretch", hamlets, 0.01, (params) => stretchPlan(params, { ownNames: 4, mostLoad: 15 })],
  ])("%s understates no distance, and keeps to its slack", async (_, input, delta, plan) => {
    const lookups = await lookupsOf(input, plan({ epsilon: 4, delta }))
    const { root, height, size, point, tree, offset, next, step } = lookups.itinerary
    const distances = allDistances(lookups.graph)
    const understated = [...point.keys()].filter(
      (stop) =>
        offset[stop] < distances[point[stop]][root[tree[stop]]] ||
        (next[stop] !== NONE && step[stop] < distances[point[stop]][point[next[stop]]]),
    )
    expect(understated).toEqual([])
    expect(root.map((node, each) => distances[node].filter((far) => far <= height[each]).length)).toEqual(size)
    const { gain, slackGain } = budgetFor(4)
    const hasSlack = (source) => lookups.bounds?.[source] === 13
    expect(foundLate(lookups, distances, (source) => (hasSlack(source) ? slackGain : gain))).toEqual([])
    const excused = [...distances.keys()].filter((node) => hasSlack(node) || lookups.holdsAll[node])
    expect(excused.length).toBeLessThanOrEqual(delta * distances.length)
  })
})

describe("the load of slack-stretch", () => {
  const limits = { ownNames: 15, mostLoad: 40 }
  const params = { epsilon: 1, delta: 1 }

  function heaviestLoad({ graph, itinerary, needs }, trees = itinerary.tree) {
    const needed = new NeededNames(graph, itinerary, needs)
    return Math.max(...Array.from(new Set(trees), (tree) => needed.of(tree).length / itinerary.size[tree]))
  }

  async function expectBalanced(edges, fit) {
    const lookups = await lookupsOf(edges, stretchPlan(params, fit))
    expect(heaviestLoad(lookups)).toBeLessThanOrEqual(fit.mostLoad)
    expect(lookups.warnings).toEqual([])
    // Only a stop before a detour, which stands for no station, may rely on slack.
    const { needs, chosenFor, standsFor } = lookups.stations
    const trees = lookups.itinerary.tree.filter((_, stop) => chosenFor[stop] !== NONE || standsFor[stop] !== NONE)
    expect(heaviestLoad({ ...lookups, needs }, trees)).toBeLessThanOrEqual(fit.mostLoad)
  }

  test.each([150, 450])("a town of %i just beyond a lone node's crowd does not fall to that node", async (town) => {
    await expectBalanced(settlements([4, 1, 30, 1, 12, town], [58, 455, 15, 32, 223]), limits)
  })

  test("nor does a village that is too small for the ball of a detour", async () => {
    await expectBalanced(settlements([50, 1, 400], [20, 130]), limits)
  })

  // With crowds counted within two radii, the guess is too low for sources, stations and packing balls alike.
  test.each([
    [
      [1, 1, 20, 1, 120],
      [9, 30, 70, 200],
    ],
    [
      [30, 1, 4, 120],
      [5, 12, 40],
    ],
    [
      [1, 60, 1, 1, 120],
      [100, 8, 20, 45],
    ],
  ])("every tree is held to its load, however low the first guess: %j", async (sizes, gaps) => {
    await expectBalanced(settlements(sizes, gaps), { ...limits, spread: 2 })
  })

  test("a tree that stays overloaded is reported, with a δ that cures it", async () => {
    const edges = settlements([60, 1, 60], [10, 11])
    const strict = await lookupsOf(edges, stretchPlan({ epsilon: 1, delta: 0.001 }, limits))
    const load = Math.ceil(heaviestLoad(strict))
    expect(strict.warnings).toEqual([expect.stringContaining(`holds ${load} names a node, where epsilon=1 allows 40`)])
    const delta = Number(strict.warnings[0].match(/delta=([\d.]*\d)/)[1])
    expect((await lookupsOf(edges, stretchPlan({ epsilon: 1, delta }, limits))).warnings).toEqual([])
  })
})
