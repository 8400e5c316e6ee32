import { expect, test } from "vitest"
import { generate } from "#graph/generators/index.js"
import { landmarksOf } from "#metric/search/landmarks.js"
import { job } from "#pipeline/stage.js"
import { findClusters } from "#schemes/parts/landmarks/clusters.js"
import { landmarkPlan } from "#schemes/parts/landmarks/stages.js"
import { boundedClusters } from "#schemes/thorup-zwick/two-levels.js"
import { buildInline } from "../../support/builds.js"
import { expectConforms } from "../../support/conformance.js"
import { gridEdges } from "../../support/graphs.js"

test("an Internet-like graph gets a few hubs, and a road-like one many landmarks", async () => {
  const nodes = 10_000
  const internet = (await buildInline(generate("power-law", { nodes }).graph)).manifest
  const roads = (await buildInline(generate("geometric", { nodes }).graph)).manifest
  expect(internet.notes.landmarks).toBeLessThan(Math.sqrt(nodes))
  expect(roads.notes.landmarks).toBeGreaterThan(Math.sqrt(nodes))
  expect(internet.entries.mean).toBeLessThan(1.2 * Math.sqrt(nodes))
  expect(roads.entries.mean).toBeLessThan(2.3 * Math.sqrt(nodes))
  for (const { entries } of [internet, roads]) expect(entries.max).toBeLessThanOrEqual(6 * Math.sqrt(nodes))
})

test("oversized clusters are repaired in further rounds, however bad the first landmarks", async () => {
  const corner = job({ name: "landmarks", version: 1, inputs: {}, run: ({ graph }) => landmarksOf(graph, [0]) })
  const plan = landmarkPlan(boundedClusters(findClusters, corner))
  const built = await buildInline(gridEdges(12, 12), { planOf: async () => plan })
  expect(built.stages.map(({ stage }) => stage)).toContain("clusters 2")
  expect(built.manifest.entries.max).toBeLessThanOrEqual(built.manifest.notes.landmarks + 4 * 12)
  await expectConforms(built)
})

test("a graph of many small components is built in one go", async () => {
  const edges = Array.from({ length: 9000 }, (_, node) => [node, node - (node % 3)])
  const { manifest } = await buildInline(edges)
  expect(manifest).toMatchObject({ nodes: 9000, components: 3000 })
  expect(manifest.entries.max).toBeLessThanOrEqual(3)
})
