// Runs the code blocks of the README and the library's pages, in a project that has this package installed.
import { execFile } from "node:child_process"
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs"
import { delimiter, dirname, join } from "node:path"
import { promisify } from "node:util"
import { expect, test } from "vitest"
import { bin, root } from "./support/cli.js"
import { codeBlocks } from "./support/docs.js"
import { scratch } from "./support/scratch.js"

const [links] = codeBlocks("first-build.md", "csv")
const [[withEffect, withPromises], [pipeline]] = ["js", "sh"].map((language) => codeBlocks("embedding.md", language))

/** `duckdb -csv -c <sql>`, on the DuckDB that npm has. */
const DUCKDB = `#!/usr/bin/env node
import("@duckdb/node-api").then(async ({ DuckDBConnection }) => {
  const result = await (await DuckDBConnection.create()).runAndReadAll(process.argv.at(-1))
  console.log([result.columnNames(), ...result.getRows()].join("\\n"))
})`

function project(graph) {
  const cwd = scratch()
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true })
  symlinkSync(root, join(cwd, "node_modules/hopwise"))
  for (const name of ["effect", "@duckdb"])
    symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name))
  symlinkSync(bin, join(cwd, "node_modules/.bin/hopwise"))
  writeFileSync(join(cwd, "node_modules/.bin/duckdb"), DUCKDB, { mode: 0o755 })
  writeFileSync(join(cwd, "links.csv"), graph)
  const PATH = [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter)
  const run = (command, file, code) => {
    writeFileSync(join(cwd, file), code)
    return promisify(execFile)(command, [file], { cwd, env: { ...process.env, PATH } })
  }
  return {
    node: (code) => run(process.execPath, "example.mjs", code),
    shell: (code) => run("bash", "example.sh", code),
    read: (file) => readFileSync(join(cwd, file), "utf8"),
  }
}

test("the program that asks in bulk runs", async () => {
  const { stdout } = await project("").node(codeBlocks("questions.md", "js")[0])
  expect(stdout).toBe("a b c\n")
})

test("the Effect program builds, shows progress, routes, and handles a bad graph", async () => {
  const { stdout, stderr } = await project(links).node(withEffect)
  expect(stdout).toMatch(/^stretch at most 3\nlondon → .* → milan\n$/)
  expect(stderr).toMatch(/^tables: [\d.]+ s$/m)
  expect((await project(`${links}rome,milan,-4\n`).node(withEffect)).stdout).toMatch(/can't be used: .*line 9/)
})

test("the promises stop when time is up, and finish when run again", async () => {
  const { node } = project(links)
  expect((await node(withPromises.replace("60_000", "1"))).stdout).toBe("Out of time. The next run resumes.\n")
  expect((await node(withPromises)).stdout).toBe("30 of 30 packets arrived; exported 6 nodes\n")
})

test("the pipeline ends in a query, and leaves a summary and events", async () => {
  const { shell, read } = project(links)
  expect((await shell(pipeline)).stdout).toMatch(/^node,neighbor,weight,entries\n([a-z]+,[a-z]+,\d+,\d+\n){3}$/)
  expect(JSON.parse(read("summary.json"))).toMatchObject({ nodes: 6, edges: 7 })
  const events = read("events.jsonl").trim().split("\n").map(JSON.parse)
  expect(events.at(-1)).toMatchObject({ _tag: "StageFinished", reused: 0 })
})

test("the library page's packet arrives as its comment says", async () => {
  const [code] = codeBlocks("library.md", "js")
  expect((await project(links).node(code)).stdout).toBe(`${/\/\/ (Deliver .*)/.exec(code)[1]}\n`)
})

test("the README's commands run, and its program forwards from their tables", async () => {
  const { shell, node } = project(links)
  // npx is slow to start. The installation check runs them with it.
  const { stdout } = await shell(`set -e\n${codeBlocks("../README.md", "sh").at(-1).replaceAll("npx ", "")}`)
  expect(stdout).toContain("The tables keep their promise.")
  const [, next] = /17 → (\d+)/.exec(stdout)
  expect((await node(codeBlocks("../README.md", "js")[0])).stdout).toBe(`17 forwards to ${next}\n`)
})

test("the first build's commands run", async () => {
  const { stdout } = await project(links).shell(`set -e\n${codeBlocks("first-build.md", "sh")[0]}`)
  expect(stdout).toMatch(/stretch at most 3.*london → .*milan.*The tables keep their promise/s)
})

test("the nightly job ships everything once, and from then on the changes", async () => {
  const { shell, read } = project(links)
  const [job] = codeBlocks("rebuilding.md", "sh")
  const night = (name, before = "") => shell(`${before}\nset -- ${name}\n${job}`)
  await night("first")
  await night("second")
  await night("third", "echo milan,rome,5 >> links.csv")
  await night("third")
  const shipped = (name) => read(`outbox/${name}/index.jsonl`).trim().split("\n").map(JSON.parse)
  expect(shipped("first")).toHaveLength(6)
  expect(shipped("third").map(({ node, change }) => `${node} ${change}`)).toEqual(
    expect.arrayContaining(["rome added", "milan changed"]),
  )
  expect(shipped("third").length).toBeLessThan(7)
})
