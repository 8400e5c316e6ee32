import { Growable } from "../base/arrays.js"
import { InputError, quote } from "../base/errors.js"
import {
  ARC,
  EDGE,
  type EdgeRecords,
  groupByHigherEnd,
  type Merged,
  newRoom,
  ROW,
  type Room,
  regroupByLowerEnd,
  type Tallies,
} from "./adjacency.js"
import { ArcSorter } from "./arc-sorter.js"
import { arrangeArcs, arrangeEdges } from "./arrange.js"
import type { Adjacency, Graph } from "./graph.js"
import { limits, overLimit } from "./limits.js"
import { componentWarnings, mergeWarnings, scaleWarnings, standInWarnings } from "./load-warnings.js"
import type { LoadedGraph, Origin } from "./loaded.js"
import { lookAlikeWarning } from "./look-alikes.js"
import { reorderNames } from "./name-sort.js"
import { type Key, NameTable, type RankedNames } from "./name-table.js"
import { nameOf } from "./names.js"
import { BACK, BOTH, FORTH, NEITHER, STREET, UNSTATED } from "./ways.js"
import type { Scale } from "./weights.js"

const emptyRecords = (capacity: number): EdgeRecords => ({
  source: new Uint32Array(capacity),
  target: new Uint32Array(capacity),
  weight: new Float64Array(capacity),
  kind: new Uint8Array(capacity),
})

/** Whether a file says that a record is one arc. Undefined if it doesn't say, as with the rows of a table. */
export type Directed = boolean | undefined

const kindOf = (directed: Directed): number => (directed === undefined ? ROW : directed ? ARC : EDGE)

/** Collects nodes and edges in any order, and finishes them, once, as a Graph. */
export class GraphBuilder {
  /** Adding a name declares a node, and gives the key that stands for it in the other calls. */
  names = new NameTable()
  edgeCount = 0
  /** Edges whose weight is a default. */
  missingWeights = 0
  readonly warnings: string[] = []
  readonly terminals: Key[][] = []
  private records = emptyRecords(64)
  private readonly placed = new Growable(Uint32Array)
  private readonly places = new Growable(Float64Array)
  private readonly reversed = new Growable(Float64Array)
  /** By record, for a directed graph: see ways.ts. It may stop short of the last. */
  ways: Uint8Array = new Uint8Array(0)

  /** A directed graph keeps arcs one-way, and takes rows for arcs. In any other, every record leads both ways. */
  constructor(private readonly directed = false) {}

  /** The weight is not negative. An infinite one closes the link. */
  addEdge(source: Key, target: Key, weight = 1, directed?: Directed): void {
    if (this.edgeCount === this.records.source.length) this.grow()
    const { records } = this
    const edge = this.edgeCount++
    records.source[edge] = source
    records.target[edge] = target
    records.weight[edge] = weight
    records.kind[edge] = kindOf(directed)
  }

  /** Makes a record, by default the last, two arcs of a directed graph. An infinite weight closes that direction. */
  setReverseWeight(weight: number, edge = this.edgeCount - 1): void {
    while (this.reversed.length <= edge) this.reversed.push(Number.NaN)
    this.reversed.values[edge] = weight
  }

  /** By record; NaN where there is none. It may stop short of the last. */
  get reverseWeights(): Float64Array {
    return this.reversed.view()
  }

  /** For a file that tells late what its rows are. */
  declareRows(directed: Directed): void {
    const { kind } = this.edges
    for (let edge = 0; edge < kind.length; edge++) if (kind[edge] === ROW) kind[edge] = kindOf(directed)
  }

  /** The records so far, for a reader that learns their weights late. Valid until the next edge. */
  get edges(): EdgeRecords {
    const { source, target, weight, kind } = this.records
    return {
      source: source.subarray(0, this.edgeCount),
      target: target.subarray(0, this.edgeCount),
      weight: weight.subarray(0, this.edgeCount),
      kind: kind.subarray(0, this.edgeCount),
    }
  }

  place(node: Key, x: number, y: number): void {
    if (!Number.isFinite(x) || !Number.isFinite(y)) return
    this.placed.push(node)
    this.places.push(x)
    this.places.push(y)
  }

  /** Moves all nodes to another table of names. */
  rename(names: NameTable, newKey: (key: Key) => Key): void {
    const { source, target } = this.edges
    for (const keys of [source, target, this.placed.view()]) {
      for (let at = 0; at < keys.length; at++) keys[at] = newKey(keys[at])
    }
    this.names = names
  }

  finish(origin: Origin): LoadedGraph {
    const phases = this.finishInPhases(origin)
    for (;;) {
      const phase = phases.next()
      if (phase.done) return phase.value
    }
  }

  /** Pauses between phases, so that a caller can stay responsive. The graph is weighted if `origin.weight` is set. */
  *finishInPhases(origin: Origin): Generator<void, LoadedGraph> {
    if (this.names.size === 0) {
      throw new InputError({ message: "The graph has no nodes.", remedy: "Give it at least one node or edge." })
    }
    const ranked = this.names.ranked()
    const tallies = {
      records: this.edgeCount,
      merged: { loops: 0, parallelEdges: 0, unequalArcs: 0, oneWayArcs: 0 },
      rows: { once: 0, bothWays: 0, unequal: 0 },
      closed: 0,
    }
    if (this.directed) this.settleArcs()
    const sorter = new ArcSorter(this.names.size, 2 * this.edgeCount)
    const room = newRoom(2 * this.edgeCount)
    const listed = yield* this.takeRecords(ranked, room, sorter, tallies.merged)
    const nameOfRank = (rank: number): string => quote(nameOf(ranked.names, rank))
    const arrange = this.directed ? arrangeArcs : arrangeEdges
    const { order, position, scale, ...arcs } = yield* arrange(listed, room, sorter, tallies, nameOfRank)
    yield
    const nodesOf = (keys: Uint32Array): Uint32Array => {
      ranked.rank(keys)
      return keys.map((rank) => position[rank])
    }
    const graph: Graph = {
      nodeCount: order.length,
      ...arcs,
      decimals: scale.decimals + 0,
      ...(scale.grain > 1 && { grain: scale.grain }),
      uniform: scale.uniform,
      names: { ...reorderNames(ranked.names, order), sorted: position },
      coordinates: this.coordinates(nodesOf(this.placed.view()), order.length),
    }
    const terminals = this.terminals.map((group) => [...new Set(nodesOf(Uint32Array.from(group)))])
    return { graph, ...this.report(origin, tallies, scale, graph), ...(terminals.length > 0 && { terminals }) }
  }

  /** Makes each record arcs, an edge or a street. A closed arc gets an infinite weight. */
  private settleArcs(): void {
    const { ways, reverseWeights, edgeCount } = this
    if (edgeCount > 0 && ways.length + reverseWeights.length === 0 && this.edges.kind.every((kind) => kind === EDGE)) {
      this.warnings.push("The input says that all its edges are two-way, so each became two arcs.")
    }
    this.declareRows(true)
    for (let edge = 0; edge < Math.max(ways.length, reverseWeights.length); edge++) {
      const { source, target, weight, kind } = this.records
      const open = edge < ways.length ? ways[edge] : UNSTATED
      const hasReverse = reverseWeights[edge] >= 0
      const back = hasReverse ? reverseWeights[edge] : weight[edge]
      if (open === UNSTATED && !hasReverse) continue
      kind[edge] = hasReverse ? ARC : open === BOTH ? EDGE : open === STREET ? ROW : ARC
      if (open === BACK || open === NEITHER) weight[edge] = Infinity
      if (kind[edge] === ARC && open !== FORTH && open !== NEITHER) this.addEdge(target[edge], source[edge], back, true)
    }
  }

  /** The records at their lower ends, with nodes numbered by name. This uses them up, and `room` is free again after. */
  private *takeRecords(
    { rank }: RankedNames,
    room: Room,
    sorter: ArcSorter,
    merged: Merged,
  ): Generator<void, Adjacency> {
    const { edges } = this
    this.records = emptyRecords(0)
    rank(edges.source)
    rank(edges.target)
    yield
    const grouped = groupByHigherEnd(this.names.size, edges, room, sorter)
    merged.loops = this.edgeCount - grouped.head.length
    yield
    return regroupByLowerEnd(grouped, { head: edges.target, weight: edges.weight }, sorter)
  }

  private coordinates(nodes: Uint32Array, nodeCount: number): Float64Array {
    const coordinates = new Float64Array(nodes.length > 0 ? 2 * nodeCount : 0).fill(Number.NaN)
    nodes.forEach((node, at) => {
      coordinates[2 * node] = this.places.values[2 * at]
      coordinates[2 * node + 1] = this.places.values[2 * at + 1]
    })
    return coordinates
  }

  private report(origin: Origin, tallies: Tallies, scale: Scale, graph: Graph): Omit<LoadedGraph, "graph"> {
    const { records, merged } = tallies
    const { zeroWeights, roundedWeights, min, max } = scale
    const weighted = origin.weight !== null
    const weightRange = weighted && graph.edgeCount > 0 ? { min, max } : null
    const lookAlikes = this.names.hasText ? lookAlikeWarning(graph.names) : []
    const counts = { records, ...merged, missingWeights: this.missingWeights }
    return {
      weighted,
      warnings: [
        ...this.warnings,
        ...lookAlikes,
        ...mergeWarnings(tallies, this.directed),
        ...standInWarnings(scale, origin.format === "matrix"),
        ...scaleWarnings(scale),
        ...componentWarnings(graph),
      ],
      detected: {
        ...{ reason: null, member: null, source: null, target: null, direction: null },
        ...origin,
        ...counts,
        zeroWeights,
        roundedWeights,
        weightRange,
      },
    }
  }

  private grow(): void {
    if (this.edgeCount >= limits.edges) throw overLimit("edges", limits.edges)
    // Memory costs nothing until it is written, so long strides save copying for free.
    const larger = emptyRecords(Math.min(32 * this.edgeCount, Math.max(2 ** 26, 2 * this.edgeCount), limits.edges))
    for (const column of ["source", "target", "weight", "kind"] as const) larger[column].set(this.records[column])
    this.records = larger
  }
}
