import { execFileSync } from "node:child_process"
import { open, writeFile } from "node:fs/promises"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { Text } from "#formats/bytes/text.js"
import { loadGraph } from "#formats/load.js"
import { Reading } from "#formats/reading.js"
import { textFormats } from "#formats/registry.js"
import { Line } from "#formats/syntax/lines.js"
import { generate } from "#graph/generators/index.js"
import { describeGraph } from "#metric/describe.js"
import { start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"
import { edgesOf, load, texts } from "./files.js"

async function* inPieces(bytes, size) {
  for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size)
}

test.each(texts)("%s reads the same when it arrives in tiny pieces", async (_, format, text) => {
  const bytes = Buffer.from(text.replaceAll("\n", "\r\n"))
  const reading = new Reading({}, new Text(bytes).decode(inPieces(bytes, 3)), { text, complete: true })
  await textFormats.find(({ id }) => id === format).read(reading)
  expect(edgesOf(reading.builder.finish({ weight: reading.weight }))).toBe(edgesOf(await load(text)))
})

test.each(["utf8", "utf16le"])("characters of %s survive being split", async (encoding) => {
  const bytes = Buffer.from("\ufeffé €\r\n😀 é", encoding)
  let text = ""
  for await (const chunk of new Text(bytes).decode(inPieces(bytes, 1))) text += chunk
  expect(text).toBe("é €\n😀 é")
})

test("an endless line is refused", async () => {
  const chunk = Buffer.alloc(2 ** 20, "x")
  async function* endless() {
    for (;;) yield chunk
  }
  await expect(new Line().scan(endless(), () => {})).rejects.toThrow("bytes in a line")
})

test("a missing file and a directory are named", async () => {
  await expect(loadGraph(join(scratch(), "roads.gr"))).rejects.toThrow(/roads\.gr.*no such file/)
  await expect(loadGraph(scratch())).rejects.toThrow("directory")
})

test("a pipe is read, and a silent one can be given up", async ({ skip }) => {
  skip(process.platform === "win32", "Windows has no named pipes in its file system")
  const pipe = join(scratch(), "pipe")
  execFileSync("mkfifo", [pipe])
  const [loaded] = await Promise.all([loadGraph(pipe), writeFile(pipe, "a b\n")])
  expect(edgesOf(loaded)).toBe("a-b:1")

  const controller = new AbortController()
  const waiting = loadGraph(pipe, {
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("enough")),
  })
  const outcome = expect(waiting).rejects.toThrow("enough")
  const writer = await open(pipe, "w")
  await writer.write("a b\n")
  await outcome
  await writer.close()
})

test("progress counts stored bytes", async () => {
  const packed = gzipSync("a b\n")
  const reports = []
  await load(packed, { onProgress: (...report) => reports.push(report) })
  expect(reports.at(-1)).toEqual([packed.length, packed.length])
})

test("info describes standard input", async () => {
  const { json, stderr } = await start(["info", "-", "--json"], {
    input: gzipSync("from;to;km\na;b;1,5\nb;c;2\nd;d;1\n"),
  }).done
  expect(json).toMatchObject({
    nodes: 4,
    edges: 2,
    components: 2,
    weighted: true,
    largestComponent: 3,
    degree: { min: 0, median: 1, mean: 1, max: 2 },
    diameter: { atLeast: 3.5 },
    detected: { format: "csv", compression: "gzip", weight: "km", loops: 1, weightRange: { min: 1.5, max: 2 } },
  })
  expect(stderr).toContain('Using "km"')
})

test.each([1, 4, 100])("the bounds on the diameter of a grid of %i nodes hold", (nodes) => {
  const { atLeast, atMost } = describeGraph(generate("grid", { nodes })).diameter
  expect(atLeast).toBe(2 * (Math.sqrt(nodes) - 1))
  expect(atMost).toBeGreaterThanOrEqual(atLeast)
  expect(atMost).toBeLessThanOrEqual(2 * atLeast)
})
