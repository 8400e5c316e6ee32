import { spawn } from "node:child_process"
import { once } from "node:events"
import { createInterface } from "node:readline"
import { text } from "node:stream/consumers"
import { expect, test } from "vitest"
import { openTables } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { bin, hopwise, start } from "../support/cli.js"

const edges = [
  ["Zürich", "Bern", 2.5],
  ["Bern", "=1+1", 1],
  ["a,b", "007", 4],
]
const build = async (settings) => (await buildInline(edges, { distances: true, ...settings })).dir

test("CSV answers keep their order and no formula, up to a name that the graph lacks", async () => {
  const input = 'from,to\nZürich,=1+1\n"a,b",Bern\nBern,Bern\nBern,7\n'
  const { code, stdout, stderr } = await start(["distance", await build(), "--pairs", "-"], { input }).done
  expect(stdout).toBe(`from,to,distance\nZürich,'=1+1,3.5\n"a,b",Bern,\nBern,Bern,0\n`)
  expect(stderr).toMatch(/standard input, line 5: .*no node named "7"/)
  expect(code).toBe(2)
})

test("each answer comes before the next question, and a closed pipe ends quietly", async () => {
  const child = spawn(process.execPath, [bin, "distance", await build(), "--pairs", "-", "--json"])
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]()
  const ask = async (line) => child.stdin.write(line) && JSON.parse((await answers.next()).value)
  expect(await ask("from,to\nBern,Zürich\n")).toEqual({ from: "Bern", to: "Zürich", distance: 2.5 })
  expect(await ask("Bern,007\n")).toEqual({ from: "Bern", to: "007", distance: null })
  child.stdout.destroy()
  child.stdin.on("error", () => {}).write("Bern,Bern\n".repeat(50_000))
  expect(await Promise.all([once(child, "exit"), text(child.stderr)])).toEqual([[0, null], ""])
})

test.each([
  ["thorup-zwick", /^Build with --distances,/],
  ["cowen", /--distances and --scheme thorup-zwick/],
])("without distances, %s says how to get them", async (scheme, remedy) => {
  const tables = await openTables(await build({ scheme, distances: false }))
  expect(() => tables.distance("Bern", "Zürich")).toThrow(
    expect.objectContaining({ remedy: expect.stringMatching(remedy) }),
  )
  tables.close()
})

test("route --handshake shows both routes", async () => {
  const dir = await build({ params: { k: 3 } })
  const { stdout } = await hopwise("route", dir, "Zürich", "=1+1", "--handshake")
  expect(stdout).toMatch(/^Zürich → Bern → =1\+1\n.*\n\nAfter the handshake:\nZürich → Bern → =1\+1\n/)
  const tables = await openTables(dir)
  const route = (to) => tables.route("Zürich", to, { handshake: true })
  expect(route("Bern")).toMatchObject({ stretchBound: 7, handshake: { length: 2.5, stretchBound: 5 } })
  expect(route("007").handshake).toBeNull()
  tables.close()
})

test("a scheme without a handshake says so", async () => {
  const tables = await openTables(await build({ scheme: "shortest-path", distances: false }))
  expect(() => tables.handshake("Bern", "Zürich")).toThrow("has no handshake")
  tables.close()
})
