// The worked example of docs/format.md, read from the page.
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { createRouter } from "#forward.js"
import { build, openTables } from "#promises.js"
import { buildInline } from "./support/builds.js"
import { root } from "./support/cli.js"
import { codeBlocks } from "./support/docs.js"
import { scratch } from "./support/scratch.js"

const lines = (block) => block.trimEnd().split("\n")
const [edges] = codeBlocks("format.md", "text")
/** Two spaces part a line's bytes from its comment. */
const [table, address] = codeBlocks("format.md", "hex").map((block) =>
  Uint8Array.from(
    lines(block).flatMap((line) => line.split("  ")[0].split(" ")),
    (byte) => Number.parseInt(byte, 16),
  ),
)
const port = Number(readFileSync(`${root}docs/format.md`, "utf8").match(/forwards on \*\*port (\d+)\*\*/)[1])

test("a build stores the page's table and address", async () => {
  const [graph, out] = ["graph.txt", "tables"].map((name) => join(scratch(), name))
  writeFileSync(graph, edges)
  await build({ graph, out, workers: 1, params: { landmarks: 2 }, landmarks: ["a", "p"] })
  const tables = await openTables(out)
  const stored = [[...tables.table("r")], [...tables.address("t")], tables.neighbors("r")]
  tables.close()
  expect(stored).toEqual([[...table], [...address], ["q", "s", "t"]])
})

test("a router makes the page's decision from the page's bytes", () => {
  expect(createRouter(table).send(address)).toEqual({ _tag: "Forward", port, header: address })
})

test("ports take no bits at degree 0", async () => {
  const tables = await openTables((await buildInline({ nodes: ["alone"], edges: [["a", "b"]] })).dir)
  const bytes = [...tables.table("alone")]
  tables.close()
  // After the place: it is landmark 0, its row of one landmark has no planes, and its cluster has no runs.
  expect(bytes).toEqual([1, 2, 0, 6, 2, 1, 0, 1, 1, 0, 0])
})
