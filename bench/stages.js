// What each stage of one build costs in processor time and checkpoints, with its shards run one at a time.
//
//   node bench/stages.js <graph> [--scheme id] [--param key=value]...
import { mkdtempSync, rmSync, statSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import * as Effect from "effect/Effect"
import { build } from "#index.js"
import { Checkpoint } from "#pipeline/directory/checkpoint.js"
import { Executor } from "#pipeline/executor.js"
import { makeShardRunner } from "#pipeline/shard-runner.js"
import { planOf } from "#schemes/registry.js"

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scheme: { type: "string" }, param: { type: "string", multiple: true, default: [] } },
})
const processorSeconds = () => Object.values(process.cpuUsage()).reduce((user, system) => user + system) / 1e6
const stages = {}
const runShard = makeShardRunner(planOf)

async function measure(task, memory) {
  const before = processorSeconds()
  const receipt = await runShard(task, memory)
  const { name, key, shards } = task.stage
  stages[name] ??= { shards, seconds: 0, megabytes: 0 }
  stages[name].seconds += processorSeconds() - before
  stages[name].megabytes +=
    (statSync(new Checkpoint(task.dir, key, task.shard).path).size + (receipt.file?.bytes ?? 0)) / 1e6
  return receipt
}

let previous = Promise.resolve()
function run(task, memory) {
  previous = previous.then(() => measure(task, memory))
  const mine = previous
  return Effect.promise(() => mine)
}

const started = processorSeconds()
function onProgress({ _tag, stage }) {
  if (_tag === "StageFinished" && stage === "load") stages.load = { shards: 1, seconds: processorSeconds() - started }
}

const out = mkdtempSync(join(tmpdir(), "hopwise-stages-"))
try {
  const params = Object.fromEntries(values.param.map((pair) => pair.split("=")))
  const options = { graph: positionals[0], out, scheme: values.scheme, params, onProgress }
  const { nodes, entries } = await Effect.runPromise(
    Effect.provideService(build(options), Executor, { capacity: 1, run }),
  )
  console.log(`${nodes} nodes, ${entries.mean} entries a node`)
  console.table(JSON.parse(JSON.stringify(stages, (_, value) => (value.toFixed ? Number(value.toFixed(2)) : value))))
} finally {
  rmSync(out, { recursive: true })
}
