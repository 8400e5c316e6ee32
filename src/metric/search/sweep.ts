/**
 * Shortest-path trees by sweeping, after PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2011).
 *
 * Sixteen lanes search together, and only up to and within the core of an elimination. One linear sweep then gives
 * every other node its distances from those of the neighbours that outlasted it, and a second can read off the ports.
 */
import type { Direction } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { allCore, type Elimination, type Ranking } from "./elimination.js"
import { Kernel } from "./kernel.js"
import { planesByLevels } from "./levels.js"
import {
  firstPlanes,
  type Lanes,
  type PlaneFinder,
  planesBySearch,
  tiesBySearch,
  type WhichPorts,
} from "./port-planes.js"
import { fillSweepKernel, type SweepArrays, type SweepFunctions, type SweepSizes, sweepShape } from "./sweep-kernel.js"

interface SweepOptions {
  /** Multiplies every weight. A source may then start at less than this above a multiple of it. */
  readonly scale?: number
  /** Also find each node's ports toward the sources, which takes an inward sweep. */
  readonly ports?: WhichPorts
}

export class Sweep {
  readonly lanes: number
  readonly rankOf: Uint32Array
  /** After a run, the distance of node u in a lane is at `lanes * rankOf[u] + lane`; `far` if it was not reached. */
  readonly rows: Int32Array | Float64Array
  readonly far: number
  /** Empty without `ports`. */
  readonly planes: Uint32Array
  private readonly kernel: Kernel<SweepFunctions, SweepArrays>
  private readonly coreSize: number
  private readonly ports: WhichPorts | undefined

  /** Undefined if the graph, or its scaled distances, are too large for the kernel. */
  static open(graph: Graph, elimination: Elimination, direction: Direction, options: SweepOptions): Sweep | undefined {
    const ranking = elimination.ranking ?? allCore(graph)
    const { scale = 1, ports } = options
    const largest = scale * (elimination.diameterBound + 1) - 1
    const planes = ports ? firstPlanes(graph, ports)[graph.nodeCount] : 0
    const sizes = { nodes: graph.nodeCount, upArcs: ranking.head.length, arcs: ports ? graph.head.length : 0, planes }
    const kernel = Kernel.open<SweepFunctions, SweepArrays>("sweep", largest, sweepShape(sizes, ranking.weights.length))
    if (!kernel) return undefined
    fillSweepKernel(kernel, graph, ranking, sizes, direction, scale)
    return new Sweep(kernel, ranking, sizes, ports)
  }

  private constructor(
    kernel: Kernel<SweepFunctions, SweepArrays>,
    { rankOf, coreSize }: Ranking,
    { nodes, planes }: SweepSizes,
    ports: WhichPorts | undefined,
  ) {
    this.kernel = kernel
    this.lanes = kernel.lanes
    this.far = kernel.far
    this.coreSize = coreSize
    this.ports = ports
    this.rankOf = rankOf
    this.rows = kernel.distances("rows", kernel.lanes * nodes)
    this.planes = kernel.words("planes", planes)
  }

  /** Call it only from the `start` of a run. */
  addSource(node: number, lane: number, distance: number): void {
    this.kernel.call.addSource(node, lane, Math.min(distance, this.far))
  }

  /** Sweeps at most `this.lanes` lanes. By default each of their nodes is a source at distance 0. */
  run(lanes: Lanes, start = (node: number, lane: number): void => this.addSource(node, lane, 0)): void {
    this.kernel.call.clearSources()
    lanes.forEach((nodes, lane) => {
      for (let at = 0; at < nodes.length; at++) start(nodes[at], lane)
    })
    this.kernel.call.sweep(this.coreSize)
  }

  /** Adds the last run's ports to the planes, from bit `firstBit` on. */
  addPorts(firstBit: number): void {
    this.kernel.call[this.ports === "all" ? "addTies" : "addPorts"](firstBit)
  }
}

/** Gives what `planesBySearch` gives, or `tiesBySearch`. */
export function planesBySweep(graph: Graph, elimination: Elimination, ports: WhichPorts = "lowest"): PlaneFinder {
  if (graph.uniform && !elimination.ranking) return planesByLevels(graph, ports)
  const sweep = Sweep.open(graph, elimination, "inward", { ports })
  if (!sweep) return ports === "all" ? tiesBySearch(graph) : planesBySearch(graph)
  return (lanes) => {
    sweep.planes.fill(0)
    for (let first = 0; first < lanes.length; first += sweep.lanes) {
      sweep.run(lanes.slice(first, first + sweep.lanes))
      sweep.addPorts(first)
    }
    return sweep.planes.slice()
  }
}
