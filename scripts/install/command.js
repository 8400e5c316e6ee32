// The installed command, with its workers, kernels, page and exporter.
import assert from "node:assert/strict"
import { openCollector } from "../../test/support/collector.js"
import { attempt, run } from "./run.js"

const BIN = "node_modules/.bin/hopwise"

/** It leaves a build in `tables`. */
export async function checkCommand(cwd) {
  const hopwise = async (...args) => (await run(cwd, BIN, ...args)).stdout
  const refusal = async (...args) => (await attempt({ cwd }, BIN, ...args)).stderr
  await hopwise("generate", "geometric", "--nodes", "400", "--out", "graph.txt.gz")

  const collector = await openCollector()
  const env = { ...process.env, OTEL_EXPORTER_OTLP_ENDPOINT: collector.url }
  const built = await attempt({ cwd, env }, BIN, "build", "graph.txt.gz", "--out", "tables", "--progress", "none")
  collector.close()
  assert.deepEqual([built.code, built.stderr], [0, ""])
  assert.ok(collector.spans().some(({ name }) => name === "hopwise.build"))

  assert.equal(JSON.parse(await hopwise("verify", "tables", "--json")).ok, true)
  await hopwise("export", "tables", "--to", "parquet", "--out", "parquet")
  for (const scheme of ["cowen", "interval"])
    await hopwise("compare", "graph.txt.gz", "--scheme", scheme, "--out", "both")
  assert.equal(JSON.parse(await hopwise("report", "both", "--out", "report.html", "--json")).builds, 2)
  assert.match(await refusal("route", "both", "1", "2"), /holds 2 builds: "cowen", "interval"/)
  assert.match(await refusal("help", "biuld"), /\nDid you mean build\?/)
  assert.match(await hopwise("help", "build"), /EXAMPLES/)
  assert.match(await hopwise("help"), /Build tables:/)
  // The queue's code must load before it can refuse the address.
  assert.match(await refusal("worker", "--queue", "nowhere"), /not a Redis URL/)
}
