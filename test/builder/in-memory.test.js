import { execFileSync } from "node:child_process"
import { expect, test } from "vitest"
import { buildInMemory, generate, openTables } from "#promises.js"
import { schemes } from "#schemes/registry.js"
import { buildInline } from "../support/builds.js"
import { root } from "../support/cli.js"

const { edgeList: graph } = await generate("geometric", { nodes: 90 })

const contentOf = (tables) => ({
  info: tables.info,
  nodes: Array.from(tables.nodes(), (name) =>
    [
      Buffer.from(tables.table(name)).toString("hex"),
      tables.address(name),
      tables.neighbors(name),
      tables.stretchBound(name),
    ].join(),
  ),
  distance: tables.info.distances && tables.distance("0", "89"),
})

test.each(schemes.map(({ id, distances }) => [id, distances !== undefined]))(
  "%s has the bytes and the notes of a build on disk",
  async (scheme, distances) => {
    const options = { scheme, distances, seed: "memory", unweighted: /peleg|hubs/.test(scheme) }
    const onDisk = await openTables((await buildInline(graph, options)).dir)
    expect(contentOf(await buildInMemory({ graph, ...options }))).toEqual(contentOf(onDisk))
    onDisk.close()
  },
)

test("it runs where a process may write nothing and start no thread", () => {
  const program = `
    import { buildInMemory } from "hopwise/promises"
    const tables = await buildInMemory({ graph: [["a", "b"], ["b", "c"], ["c", "a"]], directed: true, landmarks: ["b"] })
    console.log(tables.route("b", "a").path.join(" "))`
  const permission = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission"
  const args = [permission, "--allow-fs-read=*", "--no-warnings", "--input-type=module", "-e", program]
  expect(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" })).toBe("b c a\n")
})

test("it reports its stages, stops at a signal, and refuses a directory", async () => {
  const controller = new AbortController()
  const onProgress = ({ _tag, stage }) =>
    _tag === "StageFinished" && stage === "landmarks" && controller.abort("enough")
  await expect(buildInMemory({ graph, onProgress, signal: controller.signal })).rejects.toBe("enough")
  await expect(buildInMemory({ graph, out: "tables" })).rejects.toThrow(/out: no such key/)
})
