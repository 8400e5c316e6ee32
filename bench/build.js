// Times whole builds, and reports their memory, sizes and stretch. Times are medians of alternating runs.
//
//   npm run bench -- <graph>... [--runs 3] [--beside <shell command>]... [--one-worker] [--resume] [-- <build flags>]
//
// --beside times an outside command in the same rounds; it finds the graph's path in $GRAPH.
// --one-worker also times the build on one worker. --resume kills a build at 70% of its time and times the rest.
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { availableParallelism, cpus, tmpdir } from "node:os"
import { basename, join } from "node:path"
import { parseArgs } from "node:util"
import { hopwise, median, round, timed } from "./timing.js"

const own = process.argv.slice(2)
const buildFlags = own.includes("--") ? own.splice(own.indexOf("--")).slice(1) : []
const { values: options, positionals: graphs } = parseArgs({
  args: own,
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    beside: { type: "string", multiple: true, default: [] },
    "one-worker": { type: "boolean" },
    resume: { type: "boolean" },
  },
})

const scratch = mkdtempSync(join(tmpdir(), "hopwise-bench-"))
const out = join(scratch, "tables")
const build = (graph, flags = [], how = {}) =>
  hopwise(["build", graph, "--out", out, "--json", ...buildFlags, ...flags], how)

function fresh(...args) {
  rmSync(out, { recursive: true, force: true })
  return build(...args)
}

async function resumed(graph, whole) {
  const manifest = () => readFileSync(join(out, "manifest.json"), "utf8")
  const expected = manifest()
  await fresh(graph, [], { killAfter: 0.7 * whole.seconds })
  const rest = await build(graph)
  if (manifest() !== expected) throw new Error("The resumed build has other bytes.")
  return rest
}

async function measure(graph) {
  const others = new Map()
  const record = (name, { seconds }) => others.set(name, [...(others.get(name) ?? []), seconds])
  const builds = []
  for (let run = 0; run < Number(options.runs); run++) {
    for (const command of options.beside)
      record(command, await timed(command, [], { shell: true, env: { ...process.env, GRAPH: graph } }))
    if (options["one-worker"]) record("one worker", await fresh(graph, ["--workers", "1"]))
    builds.push(await fresh(graph))
    if (options.resume) record("resumed from 70%", await resumed(graph, builds.at(-1)))
  }
  const seconds = median(builds.map((each) => each.seconds))
  const { nodes, entries, bytes } = JSON.parse(builds[0].stdout)
  const { stages } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"))
  const { stretch, maxHeaderBytes } = JSON.parse((await hopwise(["verify", out, "--json"])).stdout)
  console.log(`\n${basename(graph)}: ${nodes} nodes`)
  console.log(
    `  build    ${round(seconds)} s, peak memory ${Math.round(Math.max(...builds.map((each) => each.megabytes)))} MB`,
  )
  if (!options.resume)
    console.log(`  stages   ${stages.map((each) => `${each.stage} ${round(each.seconds)}`).join(", ")}`)
  console.log(`  entries  mean ${round(entries.mean, 1)}, largest ${entries.max}`)
  console.log(`  bytes    mean ${round(bytes.mean, 1)}, largest ${bytes.max}; header at most ${maxHeaderBytes}`)
  console.log(`  stretch  mean ${round(stretch.mean, 3)}, worst ${round(stretch.max, 3)}`)
  for (const [name, times] of others) {
    const other = median(times)
    console.log(
      `  ${name}: ${round(other)} s, ${round(other / seconds)} times the build; the build is ${round(seconds / other)} times it`,
    )
  }
}

try {
  if (graphs.length === 0) throw new Error("Usage: npm run bench -- <graph>... (see the top of bench/build.js)")
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`)
  const starts = []
  for (let run = 0; run < 5; run++) starts.push((await hopwise(["--version"])).seconds)
  console.log(`hopwise --version: ${round(median(starts))} s`)
  for (const graph of graphs) await measure(graph)
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
