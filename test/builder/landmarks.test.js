// The user steers the default scheme's landmarks.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { generate } from "#graph/generators/index.js"
import { nameOf } from "#graph/names.js"
import { build, estimate } from "#promises.js"
import { openStore } from "#query/tables.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { expectConforms } from "../support/conformance.js"
import { directedFamilies, families, gridEdges } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

function landmarksIn(dir) {
  const store = openStore(dir)
  return Array.from(store.landmarks().node, (node) => nameOf(store.graph.names, node))
}

test.each([
  ["geometric", families.geometric(1)],
  ["several components", families["several components"](1)],
  ["one-way", directedFamilies["alternating streets"](1)],
])("a count is met exactly, on a graph that is %s", async (_, graph) => {
  for (const landmarks of [12, 30]) {
    const built = await buildInline(graph, { params: { landmarks } })
    expect([landmarksIn(built.dir).length, built.warnings]).toEqual([landmarks, []])
    await expectConforms(built)
  }
})

test("a count that can't be met is explained, and the notes have the real one", async () => {
  const { dir, warnings, manifest } = await buildInline(generate("geometric", { nodes: 2500 }).graph, {
    params: { landmarks: 2 },
  })
  const { length } = landmarksIn(dir)
  expect(warnings).toEqual([
    `The build has ${length} landmarks, not 2: the bound on clusters, 4√n members, added ${length - 2} more.`,
  ])
  expect([manifest.notes.landmarks, manifest.entries.max <= length + 200]).toEqual([length, true])
  const apart = families["several components"](1)
  expect((await buildInline(apart, { params: { landmarks: 1 } })).warnings[0]).toContain("every component needs one")
  expect((await buildInline(apart, { params: { landmarks: 99 } })).warnings[0]).toContain("no more nodes")
})

test("a file names nodes that must be landmarks, in a fresh build and in a rebuild", async () => {
  const dir = scratch()
  const path = (name) => join(dir, name)
  const edges = [...gridEdges(12, 12), [0, "Paris, TX"], [5, "007"], [9, "7"], [70, "late"]]
  const buildWith = (text, options) => {
    writeFileSync(path("gateways"), text)
    return build({ graph: edges, out: path("a"), landmarks: path("gateways"), workers: 1, ...options })
  }
  await buildWith("# gateways\nParis, TX\n007\n\n007\n", { params: { landmarks: 20 } })
  expect(landmarksIn(path("a"))).toEqual(expect.arrayContaining(["Paris, TX", "007"]))
  expect(landmarksIn(path("a"))).toHaveLength(20)
  await expect(buildWith("7\n", { params: { landmarks: 20 } })).rejects.toThrow("its --landmarks differ")
  await buildWith("Our gateways\nsite,node\nnorth,late\n", { out: path("b"), previous: path("a") })
  expect(landmarksIn(path("b")).sort()).toEqual([...landmarksIn(path("a")), "late"].sort())
  expect(landmarksIn((await rebuildInline(edges, { dir: path("b") }, { params: { landmarks: 25 } })).dir)).toHaveLength(
    25,
  )

  await expect(buildWith("7\n07\n")).rejects.toMatchObject({
    _tag: "InputError",
    message: expect.stringMatching(/line 2: .* no node "07"/),
  })
  await expect(buildWith("node\n")).rejects.toThrow("lists no nodes")
  await expect(buildWith("7\n", { params: { k: 3 } })).rejects.toThrow("(k=3) can't take --landmarks")
  await expect(buildWith("7\n", { scheme: "cowen" })).rejects.toThrow("cowen can't take --landmarks")
  await expect(buildInline(edges, { params: { k: 3, landmarks: 5 } })).rejects.toThrow(
    "can't take the parameter landmarks",
  )
  await expect(estimate({ graph: edges, landmarks: ["nobody"] })).rejects.toMatchObject({ _tag: "UsageError" })
})

test("a job file lists landmarks as text", async () => {
  const dir = scratch()
  writeFileSync(join(dir, "graph.txt"), "007 7\n7 8\n8 9\n")
  writeFileSync(join(dir, "job.yaml"), "graph: graph.txt\nout: tables\nparams: { landmarks: 1 }\nlandmarks: [007]\n")
  expect((await hopwise("build", "--config", join(dir, "job.yaml"))).code).toBe(0)
  expect(landmarksIn(join(dir, "tables"))).toEqual(["007"])
})
