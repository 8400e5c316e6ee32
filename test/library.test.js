import { readFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { build as bundle } from "esbuild"
import Graph from "graphology"
import { expect, test } from "vitest"
import { VERSION } from "#base/version.js"
import * as Hopwise from "#index.js"
import { build, openTables, status, verify } from "#promises.js"
import { root } from "./support/cli.js"
import { scratch, snapshot } from "./support/scratch.js"

test("a graphology graph goes in and comes out, and edges give the same tables", async () => {
  const graph = new Graph({ type: "undirected" })
  graph.mergeEdge("a", "b", { weight: 0.5 })
  graph.mergeEdge("b", "007", { weight: 2 })
  const [first, second] = [join(scratch(), "1"), join(scratch(), "2")]
  await build({ graph, out: first, workers: 1 })
  await build({
    graph: new Set([
      ["007", "b", 2],
      ["b", "a", 0.5],
    ]),
    out: second,
    workers: 1,
  })
  expect(snapshot(second)).toEqual(snapshot(first))
  expect(await verify(first, { workers: 1 })).toMatchObject({ ok: true, pairs: 6 })

  const tables = await openTables(first)
  expect([...tables.nodes()]).toEqual(["a", "b", "007"])
  expect(tables.neighbors("b").sort()).toEqual(["007", "a"])
  expect((await tables.toGraphology()).getEdgeAttribute("a", "b", "weight")).toBe(0.5)
  expect(() => tables.table("7")).toThrow(Hopwise.UsageError)
  tables.close()
  expect(() => tables.table("a")).toThrow(/closed/)
})

test("aborting a build rejects with the signal's reason, and the same call resumes it", async () => {
  const options = { graph: { generate: "grid", nodes: 2500 }, out: join(scratch(), "tables"), workers: 1 }
  const controller = new AbortController()
  const onProgress = (event) =>
    event._tag === "StageAdvanced" && event.stage === "clusters" && controller.abort(new Error("enough"))
  await expect(build({ ...options, signal: controller.signal, onProgress })).rejects.toThrow("enough")
  expect(await status(options.out)).toMatchObject({ state: "interrupted" })
  expect(await build(options)).toMatchObject({ nodes: 2500, alreadyComplete: false })
})

test("progress is a stream that ends with the summary, and errors are caught by tag", async () => {
  const out = join(scratch(), "tables")
  const events = await Effect.runPromise(
    Stream.runCollect(Hopwise.buildEvents({ graph: [[1, 2]], out })).pipe(Effect.provide(Hopwise.poolExecutor(1))),
  )
  expect(events[0]).toEqual({ _tag: "StageStarted", stage: "load" })
  expect(events.at(-1)).toMatchObject({ _tag: "Finished", summary: { nodes: 2 } })

  const other = Stream.runDrain(Hopwise.buildEvents({ graph: [[1, 3]], out, workers: 1 }))
  expect(
    await Effect.runPromise(Effect.catchTag(other, "UsageError", (error) => Effect.succeed(error.message))),
  ).toMatch(/another graph/)
})

test("hopwise/forward needs no package and no Node built-in", async () => {
  const { metafile, outputFiles } = await bundle({
    absWorkingDir: root,
    entryPoints: ["dist/forward.js"],
    bundle: true,
    platform: "browser",
    write: false,
    metafile: true,
  })
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("dist/"))).toEqual([])
  expect(outputFiles[0].text).not.toMatch(/\b(Buffer|process|require)\s*[.(]/)
})

test("the version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version)
})

test.each(["info", "generate", "compare", "report", "spanner", "simulate", "diameter", "steiner"])(
  "%s refuses an option that it does not know",
  async (name) => {
    const options = { ...{ generate: { nodes: 4 }, report: { out: "-" } }[name], colour: "red" }
    const error = await Effect.runPromise(Effect.flip(Reflect.get(Hopwise, name)("grid", options)))
    expect([error._tag, error.message]).toEqual(["UsageError", `Bad ${name} option, colour: no such key.`])
  },
)
