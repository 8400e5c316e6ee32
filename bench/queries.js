// Questions in bulk, each from a fresh process, as ratios to the graph's default build in the same run.
//
//   node bench/queries.js <graph> [runs]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { openTables } from "hopwise/promises"
import { randomBelow, randomStream } from "#base/random.js"
import { csvLine } from "#formats/writers/text-formats.js"
import { hopwise, median, round } from "./timing.js"

const [graph, runs = "3"] = process.argv.slice(2)
const dir = mkdtempSync(join(tmpdir(), "hopwise-bench-"))
const [plain, sketched, out] = ["plain", "sketched", "out.csv"].map((name) => join(dir, name))

await hopwise(["build", graph, "--out", plain])
const tables = await openTables(plain)
const names = [...tables.nodes()]
const random = randomStream("bench")
const anyNode = () => names[randomBelow(random, names.length)]

const SINGLE_ROUTES = 1000
const start = performance.now()
for (let count = 0; count < SINGLE_ROUTES; count++) tables.route(anyNode(), anyNode())
console.log(JSON.stringify({ job: "tables.route", milliseconds: round((performance.now() - start) / SINGLE_ROUTES) }))
tables.close()

function list(header, count) {
  const path = join(dir, `${header[0]}-${count}.csv`)
  const rows = Array.from({ length: count }, () => header.map(anyNode))
  writeFileSync(path, [header, ...rows].map((row) => csvLine(row, true)).join(""))
  return path
}

const jobs = {
  build: ["build", graph, "--out", plain],
  "build --distances": ["build", graph, "--out", sketched, "--distances"],
  "50,000 routes": ["route", plain, "--pairs", list(["from", "to"], 50_000), "--out", out],
  "200,000 distances": ["distance", sketched, "--pairs", list(["from", "to"], 200_000), "--out", out],
  "1,000 by 1,000 matrix": ["matrix", plain, "--from", list(["node"], 1000), "--out", out],
  "traffic of 10,000 pairs": ["traffic", plain, "--out", out],
}
const results = Object.fromEntries(Object.keys(jobs).map((job) => [job, []]))
for (let run = 0; run < Number(runs); run++) {
  for (const path of [plain, sketched]) rmSync(path, { recursive: true, force: true })
  for (const [job, args] of Object.entries(jobs)) {
    rmSync(out, { force: true })
    results[job].push(await hopwise(args))
  }
}
for (const [job, timings] of Object.entries(results)) {
  const seconds = round(median(timings.map((each) => each.seconds)))
  const ratio = round(median(timings.map((each, run) => each.seconds / results.build[run].seconds)))
  const megabytes = Math.round(Math.max(...timings.map((each) => each.megabytes)))
  console.log(JSON.stringify({ job, seconds, ratio, megabytes }))
}
rmSync(dir, { recursive: true })
