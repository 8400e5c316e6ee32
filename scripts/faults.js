// Kills builds and rebuilds of every scheme at seeded random moments, and checks that each resumes to the bytes of an undisturbed one.
//
//   node scripts/faults.js [--kills 200] [--seed text] [--nodes 600] [--scheme id]...
//
// A moment is a progress event of the undisturbed build and a delay after it, so that it falls in the same stage on a
// slow machine and a fast one. Half of the moments are uniform over the build's time, and half over its events, which
// favours short stages. Every fourth kill is followed by another, of the run that resumes.
import { spawn } from "node:child_process"
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"
import { isDeepStrictEqual, parseArgs } from "node:util"
import { randomBelow, randomStream, shuffle } from "#base/random.js"
import { namedEdges } from "#formats/writers/edge-files.js"
import { generate } from "#graph/generators/index.js"
import { build } from "#promises.js"
import { schemes } from "#schemes/registry.js"
import { upTo, withOneWay } from "../test/support/graphs.js"
import { snapshot } from "../test/support/snapshot.js"

const { values: options } = parseArgs({
  options: {
    kills: { type: "string", default: "200" },
    seed: { type: "string", default: "faults" },
    nodes: { type: "string", default: "600" },
    scheme: { type: "string", multiple: true },
  },
})
const bin = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url))
const root = mkdtempSync(join(tmpdir(), "hopwise-faults-"))
const random = randomStream(options.seed)
const pick = (items) => items[randomBelow(random, items.length)]

/** Runs the command, and kills it at `moment` if there is one. Resolves to how it ended and the times of its events. */
function run(job, moment) {
  const config = join(root, "job.json")
  writeFileSync(config, JSON.stringify(job))
  const child = spawn(process.execPath, [bin, "build", "--config", config, "--progress", "jsonl"], {
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, HOPWISE_QUEUE: "" },
  })
  const times = []
  let complaint = ""
  createInterface({ input: child.stderr }).on("line", (line) => {
    // What is no event comes from Node itself.
    const { _tag, error } = line.startsWith("{") ? JSON.parse(line) : { _tag: "Failed", error: { message: line } }
    if (_tag === "Failed") complaint += `${error.message} ${error.remedy ?? ""}\n`
    else if (times.push(performance.now()) - 1 === moment?.event) setTimeout(() => child.kill("SIGKILL"), moment.delay)
  })
  return new Promise((resolve) =>
    child.on("close", (code, signal) => resolve({ code, signal, complaint, times: [...times, performance.now()] })),
  )
}

function randomMoment(times) {
  const at = times[0] + random() * (times.at(-1) - times[0])
  const event = random() < 0.5 ? times.findLastIndex((time) => time <= at) : randomBelow(random, times.length - 1)
  return { event, delay: random() * (times[event + 1] - times[event]) }
}

function oneWayFile({ generate: family, ...size }) {
  const arcs = withOneWay(options.seed, [...namedEdges(generate(family, size).graph)], 0.2, upTo(9))
  writeFileSync(join(root, "arcs.txt"), arcs.map((arc) => `${arc.join(" ")}\n`).join(""))
  return join(root, "arcs.txt")
}

/** The same for a rebuild from the job's finished tables, on a graph that has lost one link in fifty. */
async function rebuildOf(first, { generate: family, ...size }) {
  const [previous, graph] = ["previous", "changed.txt"].map((name) => join(root, name))
  rmSync(previous, { recursive: true, force: true })
  renameSync(first.out, previous)
  const lines = first.directed
    ? readFileSync(first.graph, "utf8").split("\n")
    : Array.from(namedEdges(generate(family, size).graph), (edge) => edge.join(" "))
  writeFileSync(graph, lines.filter(() => random() > 0.02).join("\n"))
  const job = { ...first, graph, previous }
  const { code, complaint, times } = await run(job)
  if (code !== 0) throw new Error(`${job.scheme} does not rebuild: ${complaint}`)
  return { job, times, expected: snapshot(job.out) }
}

/** A job for the scheme, and its undisturbed build. A scheme that counts hops refuses weights, and then gets none. */
async function reference({ id, distances, directed, rebuilt }) {
  const family = pick(["geometric", "power-law", "grid"])
  const generated = { generate: family, nodes: Number(options.nodes), seed: options.seed }
  const graph = directed ? oneWayFile(generated) : generated
  for (const unweighted of [false, true]) {
    const job = {
      graph,
      directed,
      scheme: id,
      distances: distances !== undefined,
      unweighted,
      out: join(root, "tables"),
    }
    rmSync(job.out, { recursive: true, force: true })
    const { code, complaint, times } = await run(job)
    if (code === 0 && rebuilt) return { family, ...(await rebuildOf(job, generated)) }
    if (code === 0) return { job, family, times, expected: snapshot(job.out) }
    if (unweighted || !complaint.includes("--unweighted")) throw new Error(`${id} does not build: ${complaint}`)
  }
}

/** One build, with up to `most` kills. Resolves to how many of them landed before the build ended. */
async function trial({ job, times, expected }, most) {
  rmSync(job.out, { recursive: true, force: true })
  const moments = []
  while (moments.length < most) {
    const moment = randomMoment(times)
    const { code, signal, complaint } = await run({ ...job, workers: pick([1, 2, 3]) }, moment)
    if (code === 0) break
    if (signal !== "SIGKILL") throw new Error(`${job.scheme} failed after ${JSON.stringify(moments)}: ${complaint}`)
    moments.push(moment)
  }
  await build({ ...job, workers: 1 })
  if (isDeepStrictEqual(snapshot(job.out), expected)) return moments.length
  throw new Error(`${job.scheme} has other bytes after kills at ${JSON.stringify(moments)}; see ${job.out}`)
}

const total = Number(options.kills)
const chosen = shuffle(
  schemes
    .filter(({ id }) => options.scheme?.includes(id) ?? true)
    .flatMap((scheme) => (scheme.directed ? [false, true] : [false]).map((directed) => ({ ...scheme, directed })))
    .flatMap((scheme) =>
      scheme.lasting || scheme.id === "arias-b" ? [scheme, { ...scheme, rebuilt: true }] : [scheme],
    ),
  random,
).slice(0, total)
if (chosen.length === 0) throw new Error("Give --kills a positive number, and --scheme an id from `hopwise schemes`.")
for (const [index, scheme] of chosen.entries()) {
  const share = Math.floor((total + index) / chosen.length)
  const undisturbed = await reference(scheme)
  let kills = 0
  while (kills < share) kills += await trial(undisturbed, Math.min(share - kills, random() < 0.25 ? 2 : 1))
  console.log(
    `${scheme.id} ${scheme.rebuilt ? "rebuilt " : ""}on a ${scheme.directed ? "directed " : ""}${undisturbed.family} graph: ${kills} kills, identical bytes`,
  )
}
rmSync(root, { recursive: true })
console.log(
  `All builds resumed to identical bytes: ${total} kills across ${new Set(chosen.map(({ id }) => id)).size} schemes.`,
)
