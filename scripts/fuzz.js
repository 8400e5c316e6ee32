// Feeds every reader damaged inputs, and reports whatever ends in anything but a result or a typed refusal.
//
//   node scripts/fuzz.js [folder] [--seed text] [--rounds 5000] [--first 0] [--seconds 5] [--megabytes 512] [--out out/fuzz]
//
// The files in `folder` join the generated samples. A round depends only on the seed, its number and the samples, so
// `--first <n> --rounds 1` repeats one. `--seconds` of processor time and `--megabytes` of resident memory are the limits
// of one round. Each finding's input is kept in `--out`, with a finding.json that says how it was read.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { parseArgs } from "node:util"
import { randomStream } from "#base/random.js"
import { build } from "#promises.js"
import { edges } from "../test/formats/files.js"
import { damagedCase, wholeCase } from "./fuzz/cases.js"
import { foundSamples } from "./fuzz/found-samples.js"
import { generatedSamples } from "./fuzz/samples.js"
import { Watchdog } from "./fuzz/watchdog.js"

const defaults = { seed: "fuzz", rounds: "5000", first: "0", seconds: "5", megabytes: "512", out: "out/fuzz" }
const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, text]) => [name, { type: "string", default: text }]),
  ),
})
const [rounds, first, seconds, megabytes] = ["rounds", "first", "seconds", "megabytes"].map((name) => {
  if (!/^\d+$/.test(options[name])) throw new Error(`--${name} takes a whole number.`)
  return Number(options[name])
})

const root = mkdtempSync(join(tmpdir(), "hopwise-fuzz-"))
const [input, tables] = ["input", "tables"].map((name) => join(root, name))
const watchdog = new Watchdog({ seconds, megabytes })
const counts = { result: 0, refusal: 0, finding: 0 }

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true })
  if (Buffer.isBuffer(content)) writeFileSync(path, content)
  else for (const [name, member] of Object.entries(content)) write(join(path, name), member)
}

function attempt({ file, content, reader, options }) {
  rmSync(input, { recursive: true, force: true })
  mkdirSync(join(input, Buffer.isBuffer(content) ? "" : file), { recursive: true })
  write(join(input, file), content)
  return watchdog.run({ path: join(input, file), reader, options, tables })
}

function keep(round, { content, ...how }, detail) {
  const dir = join(options.out, `${encodeURIComponent(options.seed)}-${round}`)
  rmSync(dir, { recursive: true, force: true })
  cpSync(input, dir, { recursive: true })
  writeFileSync(join(dir, "finding.json"), JSON.stringify({ seed: options.seed, round, ...how, detail }, null, 2))
  console.log(
    `Round ${round}, ${how.sample} as ${how.reader}: ${detail.split("\n", 2).join(" ").slice(0, 300)}\n  ${dir}`,
  )
}

try {
  await build({ graph: edges, out: tables, workers: 1 })
  const samples = await generatedSamples(root)
  // Damage to a sample that is refused as it stands would reach little.
  for (const sample of samples) {
    const { outcome, detail } = await attempt(wholeCase(sample))
    if (outcome !== "result") throw new Error(`The sample "${sample.name}" can't be read undamaged: ${detail}`)
  }
  for (const folder of folders) samples.push(...(await foundSamples(folder)))
  for (let round = first; round < first + rounds; round++) {
    const damaged = damagedCase(samples[round % samples.length], randomStream(options.seed, round))
    const { outcome, detail } = await attempt(damaged)
    counts[outcome]++
    if (outcome === "finding") keep(round, damaged, detail)
  }
  console.log(
    `${rounds} rounds on ${samples.length} samples, with the seed ${JSON.stringify(options.seed)}: ${counts.result} results, ${counts.refusal} refusals, ${counts.finding} findings.`,
  )
  process.exitCode = counts.finding > 0 ? 1 : 0
} finally {
  watchdog.stop()
  rmSync(root, { recursive: true, force: true })
}
