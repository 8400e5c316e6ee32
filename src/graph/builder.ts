import { Growable } from "../base/arrays.js"
import { InputError } from "../base/errors.js"
import { counted } from "../base/format.js"
import {
  type EdgeRecords,
  groupByHigherEnd,
  type Merged,
  mergeParallel,
  mirror,
  newRoom,
  regroupByLowerEnd,
  renumber,
  reversePorts,
} from "./adjacency.js"
import { ArcSorter } from "./arc-sorter.js"
import type { Adjacency, Graph } from "./graph.js"
import { limits, overLimit } from "./limits.js"
import type { LoadedGraph, Origin } from "./loaded.js"
import { localityOrder } from "./locality.js"
import { lookAlikeWarning } from "./look-alikes.js"
import { invert, reorderNames } from "./name-sort.js"
import { type Key, NameTable, type RankedNames } from "./name-table.js"
import { type Scale, scaleWeights, shiftDecimal } from "./weights.js"

const emptyRecords = (capacity: number): EdgeRecords => ({
  source: new Uint32Array(capacity),
  target: new Uint32Array(capacity),
  weight: new Float64Array(capacity),
  directed: new Uint8Array(capacity),
})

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

  /** The weight is finite and not negative. */
  addEdge(source: Key, target: Key, weight = 1, directed = false): void {
    if (this.edgeCount === this.records.source.length) this.grow()
    const { records } = this
    const edge = this.edgeCount++
    records.source[edge] = source
    records.target[edge] = target
    records.weight[edge] = weight
    records.directed[edge] = directed ? 1 : 0
  }

  /** The records so far, for a reader that learns their weights or directions late. Valid until the next edge. */
  get edges(): EdgeRecords {
    const { source, target, weight, directed } = this.records
    return {
      source: source.subarray(0, this.edgeCount),
      target: target.subarray(0, this.edgeCount),
      weight: weight.subarray(0, this.edgeCount),
      directed: directed.subarray(0, this.edgeCount),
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
    const merged = { loops: 0, parallelEdges: 0, unequalArcs: 0, oneWayArcs: 0 }
    const sorter = new ArcSorter(this.names.size, 2 * this.edgeCount)
    const { byName, scale } = yield* this.takeRecords(ranked, sorter, merged)
    yield
    const { order, componentStart } = yield* localityOrder(byName)
    const position = invert(order)
    yield
    const adjacency = renumber(byName, order, position, sorter)
    yield
    const nodesOf = (keys: Uint32Array): Uint32Array => {
      ranked.rank(keys)
      return keys.map((rank) => position[rank])
    }
    const graph: Graph = {
      nodeCount: order.length,
      edgeCount: adjacency.head.length / 2,
      ...adjacency,
      reversePort: reversePorts(adjacency, byName.head),
      decimals: scale.decimals + 0,
      uniform: scale.uniform,
      componentStart,
      names: { ...reorderNames(ranked.names, order), sorted: position },
      coordinates: this.coordinates(nodesOf(this.placed.view()), order.length),
    }
    const terminals = this.terminals.map((group) => [...new Set(nodesOf(Uint32Array.from(group)))])
    return { graph, ...this.report(origin, merged, scale, graph), ...(terminals.length > 0 && { terminals }) }
  }

  /** The graph numbered by name. The records are used up. */
  private *takeRecords(
    { rank }: RankedNames,
    sorter: ArcSorter,
    merged: Merged,
  ): Generator<void, { byName: Adjacency; scale: Scale }> {
    const { edges } = this
    this.records = emptyRecords(0)
    rank(edges.source)
    rank(edges.target)
    yield
    const room = newRoom(2 * this.edgeCount)
    const grouped = groupByHigherEnd(this.names.size, edges, room, sorter)
    merged.loops = this.edgeCount - grouped.head.length
    yield
    const regrouped = regroupByLowerEnd(grouped, { head: edges.target, weight: edges.weight }, sorter)
    yield
    const higher = mergeParallel(regrouped, merged)
    const scale = scaleWeights(higher)
    yield
    return { byName: mirror(higher, room, sorter), scale }
  }

  private coordinates(nodes: Uint32Array, nodeCount: number): Float64Array {
    const coordinates = new Float64Array(nodes.length > 0 ? 2 * nodeCount : 0).fill(Number.NaN)
    nodes.forEach((node, at) => {
      coordinates[2 * node] = this.places.values[2 * at]
      coordinates[2 * node + 1] = this.places.values[2 * at + 1]
    })
    return coordinates
  }

  private report(origin: Origin, merged: Merged, scale: Scale, graph: Graph): Omit<LoadedGraph, "graph"> {
    const { zeroWeights, roundedWeights, min, max } = scale
    const weighted = origin.weight !== null
    const weightRange = weighted && graph.edgeCount > 0 ? { min, max } : null
    const lookAlikes = this.names.hasText ? lookAlikeWarning(graph.names) : []
    const counts = { records: this.edgeCount, ...merged, missingWeights: this.missingWeights }
    return {
      weighted,
      warnings: [...this.warnings, ...lookAlikes, ...mergeWarning(merged), ...scaleWarnings(scale)],
      detected: { ...origin, ...counts, zeroWeights, roundedWeights, weightRange },
    }
  }

  private grow(): void {
    if (this.edgeCount >= limits.edges) throw overLimit("edges", limits.edges)
    // Memory costs nothing until it is written, so long strides save copying for free.
    const larger = emptyRecords(Math.min(32 * this.edgeCount, Math.max(2 ** 26, 2 * this.edgeCount), limits.edges))
    for (const column of ["source", "target", "weight", "directed"] as const) larger[column].set(this.records[column])
    this.records = larger
  }
}

function mergeWarning({ loops, parallelEdges, unequalArcs, oneWayArcs }: Merged): string[] {
  const parts = [
    loops && `dropped ${counted(loops, "self loop")}`,
    parallelEdges && `merged ${counted(parallelEdges, "parallel edge")} (the lightest stays)`,
    unequalArcs && `kept the lighter of ${counted(unequalArcs, "pair")} of opposite arcs that differ in weight`,
    oneWayArcs && `made ${counted(oneWayArcs, "one-way arc")} two-way`,
  ].filter(Boolean)
  return parts.length > 0 ? [`${parts.join("; ").replace(/^./, (first) => first.toUpperCase())}.`] : []
}

function scaleWarnings({ decimals, zeroWeights, roundedWeights, largestRounding }: Scale): string[] {
  const unit = shiftDecimal(1, -decimals)
  const warnings = []
  if (zeroWeights > 0) warnings.push(`Raised ${counted(zeroWeights, "zero weight")} to ${unit}.`)
  if (roundedWeights > 0) {
    warnings.push(
      `Rounded ${counted(roundedWeights, "weight")} to a multiple of ${unit}, so that path lengths add up exactly; ` +
        `none changed by more than ${Number((100 * largestRounding).toPrecision(2))}%.`,
    )
  }
  return warnings
}
