// Real threads and real memory, in a process of their own. They fill hundreds of megabytes, so `npm test` leaves them out.
import { execFile } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { gzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { build } from "#promises.js"
import { tar, zip, zstd } from "../formats/packings.js"
import { bin } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

async function hog(megabytes, options) {
  const script = `
    import { buildTroubled } from ${JSON.stringify(new URL("../support/troubled-build.js", import.meta.url))}
    const error = await buildTroubled(...JSON.parse(process.argv[1])).then(() => null, ({ message }) => message)
    console.log(JSON.stringify({ error, peak: 1024 * process.resourceUsage().maxRSS }))`
  const given = JSON.stringify([
    { kind: "hog", megabytes },
    { out: scratch(), workers: 6, ...options },
  ])
  return JSON.parse((await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script, given])).stdout)
}

test("shards that take far more than was guessed are held to the budget", async () => {
  // Left alone, the six workers would hold 600 MB between them.
  const { error, peak } = await hog(100, { budget: 350e6 })
  expect(error).toBeNull()
  expect(peak).toBeLessThan(1.25 * 350e6)
})

test("a shard that can't fit is stopped, with a typed error", async () => {
  const { error, peak } = await hog(2000, { budget: 200e6 })
  expect(error).toContain("budget of 200 MB is too small")
  expect(peak).toBeLessThan(1000e6)
})

const repeated = (piece, times) => Buffer.concat(new Array(times).fill(gzipSync(Buffer.alloc(1 << 24, piece))))

test.each([
  ["16 GiB of one edge", () => repeated("1 2\n", 1024), /64 edges for each/],
  [
    "16 GiB of comments",
    () => Buffer.concat([gzipSync("1 2\n"), repeated("# nothing at all\n", 1024)]),
    /250 bytes for each/,
  ],
  ["one endless line", () => zstd("1 2\n", ...new Array(100_000).fill(["a", 1 << 17])), /bytes in a line/],
  ["a bomb in a zip", () => zip({ "a.gz": repeated("1 2\n", 1024) }), /expands past the limit/],
  ["a bomb in a tar", () => gzipSync(tar({ "a.gz": repeated("1 2\n", 1024) })), /expands past the limit/],
])("%s is refused within 400 MB", async (_, make, message) => {
  const path = join(scratch(), "bomb")
  writeFileSync(path, make())
  const script = `
    import { loadGraph } from "#formats/load.js"
    const { _tag, message } = await loadGraph(process.argv[1]).catch((error) => error)
    console.log(JSON.stringify({ _tag, message, peak: 1024 * process.resourceUsage().maxRSS }))`
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--max-old-space-size=200",
    "--input-type=module",
    "-e",
    script,
    path,
  ])
  expect(JSON.parse(stdout)).toMatchObject({ _tag: "InputError", message: expect.stringMatching(message) })
  expect(JSON.parse(stdout).peak).toBeLessThan(400e6)
})

test("eight workers verify many files within a limit of 1,024 open ones", async () => {
  const out = scratch()
  await build({ graph: { generate: "geometric", nodes: 22_000 }, scheme: "shortest-path", out })
  expect(JSON.parse(readFileSync(join(out, "manifest.json"))).tables.length).toBeGreaterThan(100)
  const verify = [process.execPath, bin, "verify", out, "--workers", "8", "--pairs", "2000"]
  expect(
    (await promisify(execFile)("bash", ["-c", 'ulimit -n 1024 && exec "$@"', "bash", ...verify])).stdout,
  ).toContain("keep their promise")
})
