// Uses every function and type that release 0.2.0 added. It must compile and run as it is, so never edit it.
import assert from "node:assert/strict"
import { writeFileSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import * as Tracer from "effect/Tracer"
import * as H from "hopwise"
import * as P from "hopwise/promises"

/** Reads fields, so that each must exist when compiled and when run, and have a type that fits. */
function has<T>(...values: T[]): void {
  for (const value of values) assert.notEqual(value, undefined)
}

/** Calls a function in both styles, and gives both results. */
const both = async <T>(effect: Effect.Effect<T, H.HopwiseError>, promise: () => Promise<T>): Promise<T[]> => [
  await Effect.runPromise(effect),
  await promise(),
]

// Graphs.
const generating: P.GenerateOptions<undefined> = { nodes: 16, seed: 1 }
const [{ edgeList: grid }] = await both(H.generate("grid", generating), () => P.generate("grid", generating))
const written: P.Generated<string> = await P.generate("grid", { nodes: 16, out: "grid.txt" })
assert.deepEqual([written.out, written.nodes, written.edges, grid.length], ["grid.txt", 16, 24, 24])

const reading: P.GraphOptions = { directed: true, member: undefined, reverseWeight: undefined }
for (const found of await both<P.GraphInfo>(H.info("grid.txt", reading), () => P.info("grid.txt", reading))) {
  has<number>(found.nodes, found.totalWeight, found.degree.max, found.diameter.atMost, found.doublingDimension)
  has<string>(found.detected.format, ...found.warnings)
}
const sparing: P.SpannerOptions<undefined> = { params: { k: 2 } }
for (const found of await both<P.Spanner<undefined>>(H.spanner(grid, sparing), () => P.spanner(grid, sparing))) {
  assert.equal(found.edgeList.length, found.edges)
  has<number>(found.k, found.stretchBound, found.graphEdges)
}
const searching: P.DiameterOptions = { searches: 16, simulate: false, params: { k: 2 }, seed: 1 }
for (const found of await both<P.Diameter>(H.diameter(grid, searching), () => P.diameter(grid, searching))) {
  assert.deepEqual([found.estimate, found.factor, found.simulation], [6, 1, null])
}
const joining: P.SteinerOptions = { terminals: [[0, "15"]] }
for (const found of await both<P.SteinerForest>(H.steiner(grid, joining), () => P.steiner(grid, joining))) {
  assert.deepEqual([found.weight, found.edges.length, found.groups], [6, 6, 1])
}
const simulating: P.SimulateOptions = { algorithm: "bellman-ford", seed: 1 }
for (const run of await both<P.SimulationSummary>(H.simulate(grid, simulating), () => P.simulate(grid, simulating))) {
  has<number>(run.rounds, run.messages, run.bits, run.stretchBound)
}

// Schemes.
for (const list of await both<P.SchemeList>(H.schemes(), P.schemes)) {
  const first: P.SchemeInfo = list.schemes[0]
  has<P.SchemeId>(list.default, first.id)
  has<string>(first.summary, first.stretch, first.tableSize, first.addressing)
}
const comparing: P.CompareOptions = {
  out: "compared",
  schemes: ["cowen"],
  maxStretch: 3,
  maxTableBytes: "4k",
  workers: 1,
}
for (const found of await both<P.ComparisonSummary>(H.compare(grid, comparing), () => P.compare(grid, comparing))) {
  assert.deepEqual([found.out, found.results[0].ok, found.recommendation?.scheme], ["compared", true, "cowen"])
}
const reporting: P.ReportOptions = { out: "report.html", force: false, workers: 1 }
for (const page of await both<P.ReportSummary>(H.report("compared", reporting), () =>
  P.report("compared", reporting),
)) {
  assert.deepEqual([page.builds, page.ok], [1, true])
}

// Tables in memory, and their types.
const params: P.SchemeParams<"net-tree"> = { epsilon: 0.5 }
const inMemory: P.InMemoryOptions<"net-tree"> = { graph: grid, scheme: "net-tree", params }
let closed: P.Tables
{
  using tables = await P.buildInMemory(inMemory)
  const route: P.RouteResult = tables.route("0", "15")
  if (route.outcome === "Deliver") has<number>(route.length, route.stretch, route.shortest)
  else has<null>(route.length)
  closed = tables
}
assert.throws(() => closed.table("0"), P.UsageError)

// A program's own tracer and metrics see a build.
const spans: string[] = []
const tracer = Tracer.make({
  span(options) {
    spans.push(options.name)
    return new Tracer.NativeSpan(options)
  },
})
await Effect.runPromise(H.buildInMemory({ graph: grid }).pipe(Effect.withTracer(tracer)))
assert.ok(spans.includes("hopwise.build"))
const building = H.build({ graph: grid, out: "old", distances: true, landmarks: [5], workers: 1 })
await Effect.runPromise(building.pipe(Effect.withTracer(tracer)))
assert.ok(spans.includes("hopwise.stage tables"))
assert.ok((await Effect.runPromise(Metric.snapshot)).some(({ id }) => id === "hopwise.shards"))

// Rebuilds.
const rebuilt = await P.build({ graph: grid.slice(1), previous: "old", out: "new", workers: 1 })
has<number | null | undefined>(rebuilt.changes?.addresses, rebuilt.changes?.tables, rebuilt.sizeBound.entries)
const diffing: P.DiffOptions = { workers: 1 }
for (const found of await both<P.Diff>(H.diff("old", "new", diffing), () => P.diff("old", "new", diffing))) {
  has<number>(found.addresses, found.tables, found.entries, found.added, found.removed)
}
await P.exportTables("new", { to: "csv", out: "changes", since: "old" })

// Questions in bulk.
const rows: Array<Record<string, unknown>> = []
const bulk: P.BulkOptions = { onRow: (row) => rows.push(row), workers: 1 }
writeFileSync("pairs.csv", "from,to\n0,15\n")
const routing: P.RoutesOptions = { ...bulk, pairs: [[0, "15"]], shortest: true }
const estimating: P.DistancesOptions = { ...bulk, pairs: "pairs.csv" }
const tabling: P.MatrixOptions = { ...bulk, from: ["0"], to: ["15"] }
const answers: P.BulkSummary[] = [
  ...(await both(H.routes("old", routing), () => P.routes("old", routing))),
  ...(await both(H.distances("old", estimating), () => P.distances("old", estimating))),
  ...(await both<P.MatrixSummary>(H.matrix("old", tabling), () => P.matrix("old", tabling))),
]
assert.deepEqual(
  [answers.map((answer) => answer.rows), rows.at(-1)],
  [[1, 1, 1, 1, 1, 1], { from: "0", to: "15", distance: 6 }],
)
const sending: P.TrafficOptions = { demands: [["0", "15", 2]], workers: 1 }
for (const found of await both<P.Traffic>(H.traffic("old", sending), () => P.traffic("old", sending))) {
  has<number>(found.load.mean, found.load.max, found.shortestLoad.mean, found.shortestLoad.max)
}

// A worker needs a server, so here it only refuses an address.
const serving: P.WorkerOptions = { queue: "nowhere", workers: 1, onEvent: (event: P.WorkerEvent) => event._tag }
await assert.rejects(P.worker(serving), P.UsageError)
assert.equal((await Effect.runPromise(Effect.flip(H.worker(serving))))._tag, "UsageError")
