import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, describe, expect, test } from "vitest"
import { createRouter } from "#forward.js"
import { Search } from "#metric/search/dijkstra.js"
import { layoutOf } from "#schemes/routers.js"
import { plan as stretchPlan } from "#schemes/slack/stretch.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { describeConformance, expectConforms, expectWithinBound, openNetwork } from "../support/conformance.js"
import { gridEdges } from "../support/graphs.js"

const only = ["grid with many ties", "geometric", "huge weight ratios", "several components"]
/** With the real limits, a graph of a hundred nodes is too small to need any search tree. */
const cramped = (limits) => ({ scheme: "slack-stretch", planOf: async ({ params }) => stretchPlan(params, limits) })

describeConformance("slack-storage", { epsilon: 4, delta: 0.2 }, { only })
describeConformance("slack-storage", { epsilon: 0.3, delta: 0.5 }, { only })
describeConformance("slack-stretch", { epsilon: 4, delta: 0.3 }, { only, ...cramped({ ownNames: 3, mostLoad: 5 }) })
describeConformance("slack-stretch", { epsilon: 0.5, delta: 0.1 }, { only, ...cramped({ ownNames: 3, mostLoad: 9 }) })

/** For builds that several tests read. */
const folder = mkdtempSync(join(tmpdir(), "hopwise-"))
afterAll(() => rmSync(folder, { recursive: true, force: true }))

/** A square grid of light edges; its nodes are `${name}0`, `${name}1`, … */
const clump = (name, side) => gridEdges(side, side).map(([u, v]) => [`${name}${u}`, `${name}${v}`, 1])

/** Opens a build for `trace(from, to)`: the legs that a packet travels, as [phase, the node where it ends]. */
async function traced(built) {
  const { nodes, walk } = await openNetwork(built)
  const node = (name) => nodes.find((each) => each.name === name)
  const layout = layoutOf(decodeTable(nodes[0].bytes))
  function trace(from, to) {
    const legs = []
    let last
    walk(nodes.indexOf(node(from)), new TextEncoder().encode(to), (at, header) => {
      if (last && Buffer.compare(last, header) === 0) legs.pop()
      legs.push([layout.phase(header), nodes[at].name])
      last = header
    })
    return legs
  }
  const entries = (name, kind) =>
    [...layout.entries(decodeTable(node(name).bytes))].filter((each) => each.kind === kind)
  const names = (name) => entries(name, "name").map(({ key }) => key)
  return { trace, node, nodes, entries, names }
}

const [ARRIVE, NEXT, BALL, TREE] = [
  "to the destination",
  "to the next look-up",
  "to a packing ball",
  "down a search tree",
]
const within = (prefix) => expect.stringMatching(new RegExp(`^${prefix}\\d+$`))

describe("Algorithm 1", async () => {
  // A hamlet of four lies between two towns, a little nearer to a; town c is far beyond them.
  const edges = [
    ...["a", "b", "c"].flatMap((name) => clump(name, 5)),
    ...clump("h", 2),
    ["h0", "a0", 1000],
    ["h0", "b0", 1100],
    ["a24", "c0", 50000],
  ]
  const built = await buildInline(edges, {
    scheme: "slack-storage",
    params: { delta: 0.1 },
    out: join(folder, "storage"),
  })
  const { trace, names } = await traced(built)

  test("keeps its promise, with a centre in each town", async () => {
    await expectConforms(built)
    expect(built.manifest.notes).toMatchObject({ slackNodes: 3, slackShare: 3 / 79 })
  })
  test("a near name is found at the source", () => expect(trace("h3", "h1")).toEqual([[ARRIVE, "h1"]]))
  test("a name in a second dense area is found up the zooming sequence, at the one node that holds it", () => {
    const holders = ["h0", "h1", "h2", "h3"].filter((name) => names(name).includes("b7"))
    expect(holders).toHaveLength(1)
    const source = holders[0] === "h3" ? "h2" : "h3"
    expect(trace(source, "b7").slice(-2)).toEqual([
      [NEXT, holders[0]],
      [ARRIVE, "b7"],
    ])
  })
  test.each(["a24", "c7"])("%s, near the centre or far away, is found at the centre", (name) => {
    const [[phase, center], last] = trace("h3", name).slice(-2)
    expect([phase, center, last]).toEqual([NEXT, within("a"), [ARRIVE, name]])
    expect(names(center)).toHaveLength(79)
  })
  test("an unknown name goes as far as the centre", () => expect(trace("h3", "z").at(-1)).toEqual([NEXT, within("a")]))
})

describe("Algorithms 2 and 3", async () => {
  // Node "lone" has one town in sight and another far away. Node "mid" lies between two towns.
  const edges = [
    ...["a", "b", "c"].flatMap((name) => clump(name, 6)),
    ["lone", "a0", 1000],
    ["a35", "b0", 1e6],
    ["b35", "mid", 1000],
    ["mid", "c0", 1100],
  ]
  const build = (delta) =>
    buildInline(edges, { ...cramped({ ownNames: 4, mostLoad: 20 }), params: { delta }, out: join(folder, `${delta}`) })
  const built = await build(0.01)
  const { trace, node, nodes, names } = await traced(built)

  test("keep their promises, and only the source between two towns has slack", async () => {
    await expectConforms(built)
    expect(nodes.filter(({ bound }) => bound > 2)).toEqual([node("mid")])
    expect([node("mid").bound, built.manifest.notes.slackShare]).toEqual([10, 1 / 110])
  })
  test("a station's own tree finds a name", () => {
    const phases = nodes.map(({ name }) => trace("b14", name).map(([phase]) => phase))
    expect(phases.some((legs) => legs.at(-2) === TREE && !legs.includes(BALL))).toBe(true)
  })
  test("a detour finds a name of the dense area, which the source does not hold", () => {
    const legs = trace("lone", "a20")
    expect([legs[0], legs.at(-1)]).toEqual([
      [BALL, within("a")],
      [ARRIVE, "a20"],
    ])
    expect(legs.map(([phase]) => phase)).not.toContain(NEXT)
    expect(names("lone")).not.toContain("a20")
  })
  test("after a detour in vain, the packet climbs on", () => {
    const routes = Array.from({ length: 36 }, (_, at) => trace("lone", `c${at}`).map(([phase]) => phase))
    expect(routes.some((phases) => phases[0] === BALL && phases.includes(NEXT))).toBe(true)
  })
  test("a source with slack holds neither town, and goes to the wrong one first", () => {
    expect(names("mid").length).toBeLessThan(12)
    expect(trace("mid", "c20")[0]).toEqual([BALL, within("b")])
  })
  test("if δ allows no slack, that source holds the other town and gets 1+ε", async () => {
    const strict = await build(0.001)
    expect(await expectConforms(strict)).toBeLessThanOrEqual(2)
    expect((await traced(strict)).names("mid")).toContain("c20")
  })
  test("damaged tables and headers end in a step or a DamagedError", () => {
    const { bytes, router } = node("lone")
    const { header } = router.send(node("c20").address)
    const flipped = (from) => [...from.keys()].flatMap((at) => [1, 0x82].map((bits) => from.with(at, from[at] ^ bits)))
    const trials = [
      ...flipped(bytes).map((table) => () => createRouter(table).send(node("c20").address)),
      ...flipped(header).map((damaged) => () => router.forward(damaged)),
    ]
    const outcomes = trials.map((trial) => {
      try {
        return trial()._tag
      } catch (error) {
        return error._tag ?? error
      }
    })
    expect(outcomes).toContain("DamagedError")
    expect(outcomes.filter((tag) => !["Forward", "Deliver", "Unreachable", "DamagedError"].includes(tag))).toEqual([])
  })
})

test("a station with too few neighbours borrows the tree of a packing ball nearby", async () => {
  const edges = [...clump("a", 6), ...clump("b", 6), ["spur", "a0", 100], ["a35", "b0", 800]]
  const built = await buildInline(edges, cramped({ ownNames: 40, mostLoad: 20 }))
  const { trace, entries } = await traced(built)
  // The source's own stop and the borrowed one. A detour would be a third.
  expect(entries("spur", "stop")).toHaveLength(2)
  expect(trace("spur", "b20")[0]).toEqual([BALL, within("a")])
  await expectConforms(built)
})

describe("a δ that can't be met", () => {
  async function expectCured(edges, scheme, params) {
    const error = await buildInline(edges, { scheme, params }).then(
      () => "built",
      (thrown) => thrown,
    )
    expect(error).toMatchObject({ _tag: "UsageError", message: expect.stringContaining(`delta=${params.delta} can't`) })
    const delta = Number(error.remedy.match(/--param delta=([\d.]*\d)/)[1])
    const built = await buildInline(edges, { scheme, params: { ...params, delta } })
    expect(built.manifest.notes.slackShare).toBeGreaterThan(0)
    expect(built.manifest.notes.slackShare).toBeLessThanOrEqual(delta)
    expectWithinBound(built)
    return built
  }

  test("is refused by slack-storage, with a value that works", async () => {
    await expectCured(gridEdges(1100, 1), "slack-storage", { epsilon: 4, delta: 0.0001 })
  })

  test("is refused by slack-stretch, with a value that works", { timeout: 60_000 }, async () => {
    const edges = ["a", "b", "c"].flatMap((name, at) => [...clump(name, 24), ["mid", `${name}0`, 5000 + at]])
    const built = await expectCured(edges, "slack-stretch", { epsilon: 2, delta: 0.0001 })
    const { nodes, walk } = await openNetwork(built)
    const source = nodes.findIndex(({ name }) => name === "mid")
    const { distance } = new Search(built.graph).run(source)
    const worst = Math.max(...nodes.map(({ address }, node) => walk(source, address).length / (distance[node] || 1)))
    expect(nodes[source].bound).toBe(11)
    expect(worst).toBeGreaterThan(2)
    expect(worst).toBeLessThanOrEqual(11)
  })
})
