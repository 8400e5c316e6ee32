// Measures how fast graphs load, each in a new process.
//   node bench/load.js             random weighted edge lists of 2 and 20 million edges
//   node bench/load.js <graph>...  the given files
import { execFileSync } from "node:child_process"
import { appendFileSync, mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"
import { fileURLToPath } from "node:url"

const RUNS = 3
const EDGES_PER_NODE = 10

async function loadOnce(path) {
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()]
  const { loadGraph } = await import("#formats/load.js")
  const { detected } = await loadGraph(path)
  const { user, system } = process.cpuUsage(cpuBefore)
  const seconds = (performance.now() - start) / 1000
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6
  console.log(JSON.stringify({ records: detected.records, seconds, cpu: (user + system) / 1e6, megabytes }))
}

/** Prints and returns the run of median time. */
function measure(path) {
  const run = () => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--once", path]))
  const median = Array.from({ length: RUNS }, run).sort((a, b) => a.seconds - b.seconds)[RUNS >> 1]
  const { records, seconds, cpu, megabytes } = median
  const rate = `${(records / seconds / 1e6).toFixed(2)} million records a second`
  console.log(
    `${basename(path)}: ${seconds.toFixed(2)} s (CPU ${cpu.toFixed(2)} s), ${rate}, ${megabytes.toFixed(0)} MB`,
  )
  return median
}

/** Both ends of every edge are uniformly random, which is the worst case for the processor's caches. */
async function writeRandomEdges(path, edges) {
  const { randomBelow, randomStream } = await import("#base/random.js")
  const random = randomStream("bench", "load", edges)
  const node = () => randomBelow(random, edges / EDGES_PER_NODE)
  const line = () => `${node()} ${node()} ${1 + randomBelow(random, 1000)}\n`
  for (let written = 0; written < edges; written += 10_000)
    appendFileSync(path, Array.from({ length: 10_000 }, line).join(""))
}

async function scaling() {
  const dir = mkdtempSync(join(tmpdir(), "hopwise-bench-"))
  try {
    const results = []
    for (const millions of [2, 20]) {
      const path = join(dir, `${millions}-million-edges.txt`)
      await writeRandomEdges(path, millions * 1e6)
      results.push(measure(path))
    }
    const ratio = (field) => (results[1][field] / results[0][field]).toFixed(1)
    console.log(`Ten times the edges take ${ratio("seconds")} times as long (CPU ${ratio("cpu")} times).`)
  } finally {
    rmSync(dir, { recursive: true })
  }
}

const paths = process.argv.slice(2)
if (paths[0] === "--once") await loadOnce(paths[1])
else if (paths.length > 0) paths.forEach(measure)
else await scaling()
