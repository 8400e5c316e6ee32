// Milliseconds a shortest-path tree, on one core: our sweep and plain search, graphology's Dijkstra and SciPy's.
//
//   node bench/trees.js <graph> [python]      SciPy is Debian's python3-scipy; it is left out if it is missing.
import { spawnSync } from "node:child_process"
import { dijkstra } from "graphology-shortest-path"
import { loadGraph } from "#formats/load.js"
import { nameOf } from "#graph/names.js"
import { toGraphology } from "#graph/to-graphology.js"
import { Search } from "#metric/search/dijkstra.js"
import { eliminate } from "#metric/search/elimination.js"
import { planesBySweep } from "#metric/search/sweep.js"
import { round } from "./timing.js"

const [path, python = "/usr/bin/python3"] = process.argv.slice(2)
const { graph } = await loadGraph(path)
const spread = (count) =>
  Array.from({ length: count }, (_, at) => Math.floor(((at + 0.5) * graph.componentStart[1]) / count))

function perTree(trees, work) {
  const start = performance.now()
  work()
  return (performance.now() - start) / trees
}

function sweep() {
  const sources = spread(32 * Math.ceil(Math.sqrt(graph.nodeCount) / 32)).map((node) => [node])
  return perTree(sources.length, () => {
    const findPlanes = planesBySweep(graph, eliminate(graph))
    for (let first = 0; first < sources.length; first += 32) findPlanes(sources.slice(first, first + 32))
  })
}

function plain() {
  const search = new Search(graph).run(0)
  return perTree(16, () => {
    for (const source of spread(16)) search.run(source)
  })
}

/** graphology builds every path as an array, which does not fit in memory on large road graphs. */
function graphology() {
  if (graph.nodeCount > 50_000) return undefined
  const theirs = toGraphology(graph)
  return perTree(4, () => {
    for (const source of spread(4)) dijkstra.singleSource(theirs, nameOf(graph.names, source))
  })
}

function scipy() {
  const program = `
import sys, time, numpy, scipy.sparse, scipy.sparse.csgraph as csgraph
nodes, arcs = ${graph.nodeCount}, ${graph.head.length}
read = lambda kind, count: numpy.frombuffer(sys.stdin.buffer.read(count * numpy.dtype(kind).itemsize), kind).copy()
matrix = scipy.sparse.csr_matrix((read("f8", arcs), read("i4", arcs), read("i4", nodes + 1)), (nodes, nodes))
start = time.perf_counter()
csgraph.dijkstra(matrix, indices=[${spread(16)}], return_predecessors=True)
print(1000 * (time.perf_counter() - start) / 16)`
  const input = Buffer.concat(
    [graph.weight, graph.head, graph.firstArc].map((array) =>
      Buffer.from(array.buffer, array.byteOffset, array.byteLength),
    ),
  )
  const { status, stdout } = spawnSync(python, ["-c", program], { input })
  return status === 0 ? Number(stdout) : undefined
}

const times = {
  "sweep, with its elimination": sweep(),
  "plain search": plain(),
  graphology: graphology(),
  SciPy: scipy(),
}
const ours = Object.values(times)[0]
for (const [name, time] of Object.entries(times)) {
  console.log(
    `${name.padEnd(28)} ${time === undefined ? "not run" : `${round(time)} ms a tree, ${round(time / ours, 1)} times the sweep`}`,
  )
}
