import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { openTables, verify } from "#promises.js"
import { start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

const RING = "a b 1.5\nb c 2\nc d 1\nd e 4\ne a 7\n"
const STP =
  "SECTION Graph\nNodes 4\nEdges 3\nE 1 2 5\nE 2 3 9\nE 3 4 2\nEND\nSECTION Terminals\nTP 1 2\nTP 3 4\nEND\nEOF\n"
const run = (input, command, ...flags) => start([command, "-", ...flags], { input }).done

test("simulate reports each phase and writes tables that verify", async () => {
  const out = join(scratch(), "tables")
  const { json } = await run(RING, "simulate", "--out", out, "--json")
  expect(json).toMatchObject({ algorithm: "lenzen-patt-shamir", params: { k: 2, levels: 2 }, tables: { out } })
  expect(json.phases.map(({ phase }) => phase)).toContain("path reversal")
  expect(json.rounds * json.messages).toBeGreaterThan(0)
  expect(json.maxMessageBits).toBeLessThanOrEqual(json.bitsPerEdge)
  expect(await verify(out, { pairs: "all", workers: 1 })).toMatchObject({ ok: true })
})

test("simulate builds tight labels and sketches", async () => {
  const out = join(scratch(), "tables")
  const algorithm = "lenzen-patt-shamir-tight"
  const { json } = await run(RING, "simulate", "--algorithm", algorithm, "--distances", "--out", out, "--json")
  expect(json).toMatchObject({ stretchBound: 47, tables: { scheme: algorithm } })
  const tables = await openTables(out)
  expect(tables.distance("a", "c")).toBeGreaterThanOrEqual(3.5)
  tables.close()
})

test("diameter takes k, and can be simulated", async () => {
  const { json } = await run(RING, "diameter", "--param", "k=1", "--simulate", "--json")
  expect(json).toMatchObject({ factor: 3, components: 1, simulation: { rounds: expect.any(Number) } })
  expect(json.estimate).toBeGreaterThanOrEqual(7)
})

test("steiner takes terminals from the graph's file, or from a CSV file, and needs one of them", async () => {
  const terminals = join(scratch(), "terminals.csv")
  writeFileSync(terminals, "node,group\na,x\nc,x\n")
  const [pairs, listed, none] = await Promise.all([
    run(STP, "steiner", "--json"),
    run(RING, "steiner", "--terminals", terminals),
    run(RING, "steiner"),
  ])
  expect(pairs.json).toMatchObject({ weight: 7, terminals: 4, groups: 2, simulation: null })
  expect(pairs.json.edges.map((ends) => ends.sort().join()).sort()).toEqual(["1,2", "3,4"])
  expect(listed.stdout).toContain("weight 3.5 connects 2 terminals in 1 group with 2 edges")
  expect(none).toMatchObject({ code: 2, stderr: expect.stringContaining("--terminals") })
})
