// Uses every function and type of release 0.1.0. It must compile and run as it is, so never edit it.
import assert from "node:assert/strict"
import { writeFileSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { UndirectedGraph } from "graphology"
import * as H from "hopwise"
import { createRouter, DamagedError, type Router, type Step } from "hopwise/forward"
import * as P from "hopwise/promises"

/** Reads fields, so that each must exist when compiled and when run, and have a type that fits. */
function has<T>(...values: T[]): void {
  for (const value of values) assert.notEqual(value, undefined)
}

const edges: H.GraphInput & P.GraphInput = [
  ["a", "b", 1],
  ["b", "c", 2],
  ["c", "d", 1],
  ["a", "d", 9],
  [5, 6, 1],
]
const abortable: P.Abortable = { signal: new AbortController().signal }

function onProgress(event: H.ProgressEvent | P.ProgressEvent): void {
  if (event._tag === "StageStarted") has<string>(event.stage)
  if (event._tag === "StageAdvanced") has<number | null>(event.done + event.reused, event.total)
  if (event._tag === "StageFinished") has<number>(event.seconds, event.shards, event.reused)
  if (event._tag === "Warning") has<string>(event.message)
}

function readShared(built: H.BuildSummary | P.BuildSummary | H.TablesInfo | P.TablesInfo): void {
  const { entries, bytes } = built
  has<string>(built.scheme, built.seed)
  has<number>(built.nodes, built.edges, built.components, built.stretchBound)
  has<number>(entries.mean, entries.median, entries.max, bytes.mean, bytes.median, bytes.max)
  has<Readonly<Record<string, string | number | boolean>>>(built.params, built.notes)
}

function readSummary(summary: H.BuildSummary | P.BuildSummary): void {
  readShared(summary)
  has<string>(summary.out, ...summary.warnings)
  has<number>(summary.seconds, summary.fullTable.entries, summary.fullTable.bytes)
  has<boolean>(summary.alreadyComplete)
}

function readEstimate(guess: H.Estimate | P.Estimate): void {
  has<string>(guess.scheme, ...guess.problems, ...guess.warnings)
  has<number>(guess.nodes, guess.edges, guess.stretchBound, guess.entries.mean, guess.bytes.mean, guess.sampledNodes)
  has<number>(guess.diskBytes, guess.peakDiskBytes, guess.memoryBytes, guess.workers, guess.seconds)
  has<boolean>(guess.fits)
  has<object>(guess.params)
}

function readStatus(status: H.Status | P.Status): void {
  const state: "complete" | "running" | "interrupted" = status.state
  assert.deepEqual([state, status.readable], ["complete", true])
  has<string | undefined>(status.scheme, status.seed)
  has<number | undefined>(status.nodes, status.edges, status.stretchBound, status.entries?.mean, status.bytes?.max)
  has<object | undefined>(status.params)
  has<string[]>(status.stages.map(({ stage, done, shards }) => stage.repeat(done / shards)))
}

function readVerification(found: H.Verification | P.Verification): void {
  assert.equal(found.ok, true)
  has<number>(found.files, found.pairs, found.delivered, found.disconnected, found.failed, found.stretchBound)
  has<number>(found.stretch.mean, found.stretch.max, found.maxHeaderBytes, found.maxAddressBytes)
  has<number>(...found.histogram.flat())
  has<number | null>(found.stretch.nearMean)
  has<string[]>(found.failures.flatMap(({ from, to, problem }) => [from, to, problem]))
}

function readExport(written: H.ExportSummary | P.ExportSummary): void {
  has<string>(written.to, written.out, ...written.warnings)
  has<number | undefined>(written.files, written.bytes, written.rows.entries)
}

function readCover(cover: H.TreeCover | P.TreeCover): void {
  const tree: H.CoverTree & P.CoverTree = cover.trees[0]
  has<Int32Array>(tree.parent)
  has<Float64Array>(tree.length)
  has<string>(...cover.nodes, ...cover.warnings)
  const distance: number | null = cover.distance("a", "c")
  assert.ok(distance !== null && distance >= 3 && distance <= 3 * cover.stretchBound)
}

function readRoute(route: H.Route | P.Route): void {
  const outcome: "Deliver" | "Unreachable" = route.outcome
  assert.deepEqual([outcome, route.from, route.to, route.path.at(-1), route.shortest], ["Deliver", "a", "c", "c", 3])
  has<number | null>(route.length, route.stretch, route.stretchBound, route.maxHeaderBytes)
  has<string[]>(route.phases.map(({ phase, from, to, hops }) => phase + from + to + hops.toFixed()))
  has<number | null | undefined>(route.handshake?.length, route.handshake?.stretch, route.handshake?.stretchBound)
  has<readonly string[] | null>(route.waypoints ?? route.handshake?.path ?? null)
}

function readTables(tables: H.Tables | P.Tables): void {
  readShared(tables.info)
  const addressing: "label" | "name" = tables.info.addressing
  assert.deepEqual([addressing, tables.info.distances, tables.has("a"), tables.has("z")], ["label", true, true, false])
  assert.deepEqual([...tables.nodes()].sort(), ["5", "6", "a", "b", "c", "d"])
  assert.equal(tables.stretchBound("a"), 3)
  assert.equal(tables.distance("a", "5"), null)
  has<number | null>(tables.distance("a", "c"))
  has<Uint8Array | null>(tables.handshake("a", "c"))
  const options: H.RouteOptions & P.RouteOptions = { handshake: true, overlay: false }
  readRoute(tables.route("a", "c", options))

  let at = "a"
  const routerAt = (name: string): Router => createRouter(tables.table(name))
  let step: Step = routerAt(at).send(tables.address("c"))
  while (step._tag === "Forward") {
    const neighbors: string[] = tables.neighbors(at)
    at = neighbors[step.port]
    step = routerAt(at).forward(step.header)
  }
  const end: "Deliver" | "Unreachable" = step._tag
  assert.deepEqual([end, at], ["Deliver", "c"])
}

// With promises.
writeFileSync("links.csv", "u,v,cost\na,b,1\nb,c,2\nc,d,1\na,d,9\n5,6,1\n")
const building: H.BuildOptions & P.BuildOptions = {
  graph: "links.csv",
  format: "csv",
  source: "u",
  target: 2,
  weight: "cost",
  unweighted: false,
  nodeName: undefined,
  encoding: "utf-8",
  out: "tables",
  scheme: "thorup-zwick",
  params: { k: 2 },
  seed: 7,
  distances: true,
  workers: 1,
  memory: "2GB",
  queue: undefined,
  force: true,
  onProgress,
}
const estimating: H.EstimateOptions & P.EstimateOptions = { graph: { generate: "grid", nodes: 16, seed: "s" } }
const verifying: H.VerifyOptions & P.VerifyOptions = { pairs: "all", seed: "s", workers: 1, onProgress }
const exporting: H.ExportOptions & P.ExportOptions = {
  to: "csv",
  out: "entries.csv",
  table: "entries",
  raw: true,
  force: true,
  onProgress,
}
const covering: H.TreeCoverOptions & P.TreeCoverOptions = { seed: "s", unweighted: false }

readSummary(await P.build({ ...building, ...abortable }))
readEstimate(await P.estimate({ ...estimating, ...abortable }))
readStatus(await P.status("tables"))
readVerification(await P.verify("tables", { ...verifying, ...abortable }))
readExport(await P.exportTables("tables", { ...exporting, ...abortable }))
readCover(await P.treeCover(edges, { ...covering, ...abortable }))
const opened = await P.openTables("tables")
readTables(opened)
assert.equal((await opened.toGraphology()).getEdgeAttribute("b", "c", "weight"), 2)
opened.close()

// With Effect.
const graph = new UndirectedGraph()
graph.mergeEdge("x", "y", { weight: 2 })
const program: Effect.Effect<void, H.HopwiseError> = Effect.gen(function* () {
  readSummary(yield* H.build({ graph: edges, out: "effect", distances: true }))
  const events: H.BuildEvent[] = yield* Stream.runCollect(H.buildEvents({ graph, out: "streamed" }))
  for (const event of events) event._tag === "Finished" ? readSummary(event.summary) : onProgress(event)
  readEstimate(yield* H.estimate(estimating))
  readStatus(yield* H.status("effect"))
  readVerification(yield* H.verify("effect", verifying))
  readExport(yield* H.exportTables("effect", exporting))
  readCover(yield* H.treeCover(edges))
  readTables(yield* H.open("effect"))
  const caught = H.build({ graph: "missing.csv", out: "missing" }).pipe(
    Effect.catchTag("InputError", (error: H.InputError) => Effect.succeed(error.exitCode)),
  )
  assert.equal(yield* caught, 2)
}).pipe(Effect.scoped, Effect.provide(H.poolExecutor(1)))
await Effect.runPromise(program)

// Errors.
const problem = { message: "what", remedy: "how", cause: 1 }
for (const from of [H, P]) {
  const errors: Array<H.HopwiseError & P.HopwiseError> = [
    new from.DamagedError(problem),
    new from.UsageError(problem),
    new from.InputError(problem),
    new from.LockedError(problem),
    new from.EnvironmentError(problem),
  ]
  assert.deepEqual(
    errors.map(({ _tag, exitCode, message, remedy }) => `${_tag} ${exitCode} ${message} ${remedy}`),
    ["DamagedError 1", "UsageError 2", "InputError 2", "LockedError 3", "EnvironmentError 3"].map(
      (start) => `${start} what how`,
    ),
  )
}
await assert.rejects(P.build({ graph: edges, out: "refused", scheme: "none" }), P.UsageError)
assert.throws(() => createRouter(new Uint8Array(3)), DamagedError)
