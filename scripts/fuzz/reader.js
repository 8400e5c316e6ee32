// The process that reads the inputs, one for each message, as users' programs do.
import { readJobFile } from "#builder/job-file.js"
import { info, matrix, routes, steiner, traffic } from "#promises.js"
import { edges } from "../../test/formats/files.js"

const bulk = { workers: 1, onRow() {} }
const READERS = {
  graph: (path, options) => info(path, options),
  nodes: (from, options, tables) => matrix(tables, { ...bulk, ...options, from, to: ["1"] }),
  pairs: (pairs, options, tables) => routes(tables, { ...bulk, ...options, pairs }),
  demands: (demands, options, tables) => traffic(tables, { ...bulk, ...options, demands }),
  terminals: (terminals) => steiner(edges, { terminals }),
  // Running it would write wherever the damage says.
  job: async (path) => readJobFile(path),
}

const failed = (error) =>
  ["InputError", "UsageError"].includes(error?._tag)
    ? { outcome: "refusal", detail: error.message }
    : { outcome: "finding", detail: String(error?.stack ?? error) }

process.on("message", async ({ path, reader, options, tables }) => {
  const before = process.cpuUsage()
  const ending = await READERS[reader](path, options, tables).then(() => ({ outcome: "result" }), failed)
  // A rejection that nothing handles ends the process before this is sent.
  setImmediate(() => {
    const { user, system } = process.cpuUsage(before)
    process.send({ ...ending, seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 })
  })
})
process.on("disconnect", () => process.exit())
