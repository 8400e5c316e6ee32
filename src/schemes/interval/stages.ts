/**
 * Exact interval routing (Santoro and Khatib, 1985; as first-move tables, Strasser, Botea and Harabor, 2015).
 *
 * Labels number the nodes depth first, and a table lists the ranges of labels that lie behind one port. That takes a
 * tree toward every node. Shards sweep a range of labels each, in parallel, and keep only where a node's port changes.
 */
import { Growable, groupAt } from "../../base/arrays.js"
import { number } from "../../base/format.js"
import { degree, reachableFrom } from "../../graph/graph.js"
import { invert } from "../../graph/name-sort.js"
import { LANES } from "../../metric/search/port-planes.js"
import { RunFinder, type Runs } from "../../metric/search/port-runs.js"
import { depthFirstOrder } from "../../metric/trees/depth-first.js"
import { type Block, shardRange } from "../../pipeline/blocks.js"
import { tables } from "../../pipeline/outputs.js"
import { job, type Plan, scatter } from "../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"
import type { RangeMap } from "../../tables/codecs/range-map.js"
import { elimination } from "../parts/port-rows.js"
import { intervalLayout } from "../parts/ranges/router.js"
import { writeRangeTable } from "../parts/ranges/table.js"

const PROBES = 3
const SHARD_RECORDS = 4e6
/** From this share of the labels on, ranges take about as many bytes as a port for each label. */
const CROWDED = 1 / 4

const order = job({ name: "labels", version: 1, inputs: {}, run: ({ graph }) => depthFirstOrder(graph) })

/** About how many ranges all tables will have together. */
const forecast = job({
  name: "sample of ranges",
  version: 1,
  inputs: { order, elimination },
  run({ graph, inputs, warn }) {
    const labels = graph.componentStart[1]
    if (labels <= 8 * PROBES * LANES) return 0
    const finder = new RunFinder(graph, inputs.elimination, inputs.order)
    let ends = 0
    for (let probe = 0.5; probe < PROBES; probe++) {
      const first = Math.floor((probe * labels) / PROBES)
      const { start } = finder.run({ start: first, end: first + LANES })
      for (let at = 0; at < start.length; at++) if (start[at] > first) ends++
    }
    const total = (ends * labels) / (PROBES * LANES)
    if (total > CROWDED * labels * graph.nodeCount) {
      warn(
        `Ranges will be short on this graph, about ${number(total / graph.nodeCount, 0)} a node. Try --scheme thorup-zwick.`,
      )
    }
    return total
  },
})

/** For each node of a block: a varint count of records, and for each its start less the one before, and its port. */
const ranges = scatter({
  name: "ranges",
  version: 1,
  inputs: { order, elimination, forecast },
  // Every shard has a record for every node, so they are only as many as keep each to seconds.
  shards({ graph, inputs }) {
    const labels = graph.componentStart[1]
    return Math.ceil(Math.min(labels / LANES, Math.max(Math.sqrt(labels) / 8, inputs.forecast / SHARD_RECORDS)))
  },
  run({ graph, inputs }, shards) {
    const finder = new RunFinder(graph, inputs.elimination, inputs.order)
    const labels = graph.componentStart[1]
    return (shard) => {
      const { start, end } = shardRange(Math.ceil(labels / LANES), shards, shard)
      const runs = finder.run({ start: LANES * start, end: Math.min(labels, LANES * end) })
      return (block) => encodeRuns(runs, block)
    }
  },
})

function encodeRuns(runs: Runs, block: Block): Uint8Array | undefined {
  if (runs.first[block.start] === runs.first[block.end]) return undefined
  const out = new ByteWriter()
  for (let node = block.start; node < block.end; node++) {
    const records = groupAt(runs, node)
    out.varint(records.length)
    for (let at = 0, before = 0; at < records.length; before = runs.start[records[at++]]) {
      out.varint(runs.start[records[at]] - before).varint(runs.port[records[at]])
    }
  }
  return out.view()
}

/** Joins the runs of all shards, for one node after another. */
function runJoiner(pieces: ReadonlyArray<Uint8Array>): () => RangeMap {
  const readers = pieces.map((piece) => new ByteReader(piece))
  const [starts, symbols] = [new Growable(Uint32Array), new Growable(Uint32Array)]
  /** The ports that the last range could take. */
  let open: number[] = []
  const add = (start: number, ports: number[]): void => {
    const common = ports.filter((port) => open.includes(port))
    if (common.length === 0) {
      starts.push(start)
      symbols.push(0)
    }
    open = common.length > 0 ? common : ports
    symbols.values[symbols.length - 1] = open[0]
  }
  return () => {
    starts.length = symbols.length = 0
    open = []
    for (const reader of readers) {
      let start = 0
      let ports: number[] = []
      for (let left = reader.varint(); left > 0; left--) {
        const gap = reader.varint()
        if (gap > 0 && ports.length > 0) {
          add(start, ports)
          ports = []
        }
        start += gap
        ports.push(reader.varint())
      }
      if (ports.length > 0) add(start, ports)
    }
    return { starts: starts.view(), symbols: symbols.view() }
  }
}

const ONLY_PORT: RangeMap = { starts: Uint32Array.of(0), symbols: Uint32Array.of(0) }
const NO_RANGES: RangeMap = { starts: Uint32Array.of(), symbols: Uint32Array.of() }

export const plan = (): Plan => ({
  tables: tables({
    version: 1,
    layout: intervalLayout.code,
    inputs: { order, ranges },
    run({ graph, inputs }) {
      const label = invert(inputs.order)
      return (block, out) => {
        const nextRanges = runJoiner(inputs.ranges.at(block))
        for (let node = block.start; node < block.end; node++) {
          const [component, joined] = [reachableFrom(graph, node), nextRanges()]
          const map = component.end - component.start === 1 ? NO_RANGES : degree(graph, node) === 1 ? ONLY_PORT : joined
          out.address.varint(label[node])
          writeRangeTable(out.table, label[node], component, degree(graph, node), map)
          out.finishNode({ entries: map.starts.length })
        }
      }
    },
  }),
})
