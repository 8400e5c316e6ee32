// Distance queries a second through the library, by name, and how far the estimates are from the truth.
//
//   node bench/distance.js <dir built with --distances> [queries]
import { openTables } from "hopwise/promises"
import { randomBelow, randomStream } from "#base/random.js"
import { toUserUnits } from "#graph/graph.js"
import { Search } from "#metric/search/dijkstra.js"
import { openStore } from "#query/tables.js"
import { median, round } from "./timing.js"

const RUNS = 5
const CHECKED_SOURCES = 20
const CHECKED_TARGETS = 500

const [dir, queries = "1000000"] = process.argv.slice(2)
const tables = await openTables(dir)
const names = [...tables.nodes()]
const random = randomStream("bench")
const anyNode = () => names[randomBelow(random, names.length)]

/** Uniform pairs, which are the worst case for the caches. */
function queriesPerSecond() {
  const ends = Array.from({ length: 2 * Number(queries) }, anyNode)
  const start = performance.now()
  for (let at = 0; at < ends.length; at += 2) tables.distance(ends[at], ends[at + 1])
  return Math.round(Number(queries) / ((performance.now() - start) / 1000))
}

function ratiosToTruth() {
  const store = openStore(dir)
  const search = new Search(store.graph)
  return Array.from({ length: CHECKED_SOURCES }, anyNode).flatMap((from) => {
    const { distance } = search.run(store.node(from))
    return Array.from({ length: CHECKED_TARGETS }, anyNode).flatMap((to) => {
      const truth = toUserUnits(store.graph, distance[store.node(to)])
      return truth > 0 && truth < Infinity ? tables.distance(from, to) / truth : []
    })
  })
}

// The first run reads the sketches from disk.
const [first, ...later] = Array.from({ length: 1 + RUNS }, queriesPerSecond)
const ratios = ratiosToTruth()
console.log(
  JSON.stringify({
    scheme: tables.info.scheme,
    params: tables.info.params,
    queriesPerSecond: { first, later: median(later) },
    ratio: {
      min: round(Math.min(...ratios), 3),
      mean: round(ratios.reduce((sum, ratio) => sum + ratio, 0) / ratios.length, 3),
      max: round(Math.max(...ratios), 3),
    },
  }),
)
tables.close()
