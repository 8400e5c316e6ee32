// Real threads and real memory, in a process of their own. They fill hundreds of megabytes, so `npm test` leaves them out.
import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { expect, test } from "vitest"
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
