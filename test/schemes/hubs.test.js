import { expect, test } from "vitest"
import { generate } from "#graph/generators/index.js"
import { verify } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { expectConforms } from "../support/conformance.js"
import { gridEdges, randomEdges } from "../support/graphs.js"

const scheme = "hubs"

test("a graph with hubs takes a few entries a node", async () => {
  const { manifest, warnings, dir } = await buildInline(generate("power-law", { nodes: 3000 }).graph, { scheme })
  expect([manifest.entries.mean < 8, warnings]).toEqual([true, []])
  expect((await verify(dir, { workers: 1 })).ok).toBe(true)
})

test.each([1, 2, 3])("it stores no more than stretch 5 needs, at any one weight (%i)", async (weight) => {
  const edges = randomEdges(weight, 150, 40 * weight).map((edge) => [...edge, weight])
  expect(await expectConforms(await buildInline(edges, { scheme }))).toBe(5)
})

test("it warns before the tables where hubs are far", async () => {
  const events = []
  await buildInline(gridEdges(40, 40), { scheme, report: (event) => events.push(event) })
  const warned = events.findIndex(({ message }) => message?.includes("will not be compact"))
  expect(warned).toBeGreaterThan(0)
  expect(warned).toBeLessThan(events.findIndex(({ stage }) => stage === "tables"))
})

test("weights are refused", async () => {
  const refused = buildInline(
    [
      ["a", "b", 1],
      ["b", "c", 2],
    ],
    { scheme },
  )
  await expect(refused).rejects.toMatchObject({ _tag: "UsageError", remedy: expect.stringContaining("--unweighted") })
})
