/** Balls in an undirected graph, each with a radius of its own, and every member's lowest port toward the centre. */
import type { Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"
import { allCore, type Elimination } from "./elimination.js"
import { Kernel, type Shape } from "./kernel.js"
import { fillSweepKernel, type SweepArrays, type SweepFunctions, type SweepSizes, sweepShape } from "./sweep-kernel.js"

interface Ball {
  readonly center: number
  readonly radius: number
}

/** Visits each ball in order, with its members but for the centre. The arrays are valid during the call. */
export type BallFinder = <B extends Ball>(
  balls: ReadonlyArray<B>,
  visit: (ball: B, members: Uint32Array, ports: Uint32Array) => void,
) => void

/** One plain search a ball. */
export function ballsBySearch(graph: Graph): BallFinder {
  const search = new Search(graph)
  return (balls, visit) => {
    for (const ball of balls) {
      const members = search.run(ball.center, { radius: ball.radius }).nodes().subarray(1)
      visit(
        ball,
        members,
        members.map((node) => search.portToOrigin[node]),
      )
    }
  }
}

interface Functions extends SweepFunctions {
  prepareBalls(nodes: number, coreSize: number): void
  search(count: number): number
}

type Arrays = SweepArrays | "centers" | "limits" | "members" | "ports" | "ends"

/** The arrays of simd/balls.ts. The lists of members and ports take a row a node each. */
function ballShape(sizes: SweepSizes): Shape {
  const { words, distances, rows } = sweepShape(sizes)
  return {
    words: [...words, ...Array(5).fill(sizes.nodes), sizes.upArcs],
    distances,
    rows: [...rows, ...rows, ...rows],
  }
}

/**
 * The same balls, 16 at a time, fastest where those are alike and close together. It is a sweep that visits only what
 * lies in a ball: a node that is in one wakes the nodes that were eliminated next to it.
 */
export function ballFinder(graph: Graph, { diameterBound, ranking: given }: Elimination): BallFinder {
  const ranking = given ?? allCore(graph)
  const sizes = { nodes: graph.nodeCount, arcs: graph.head.length, upArcs: ranking.head.length, planes: 0 }
  const kernel = Kernel.open<Functions, Arrays>("balls", diameterBound + 1, ballShape(sizes))
  if (!kernel) return ballsBySearch(graph)
  fillSweepKernel(kernel, graph, ranking, sizes, "inward")
  kernel.call.prepareBalls(sizes.nodes, ranking.coreSize)
  const { lanes } = kernel
  const [centers, ends] = [kernel.words("centers", lanes), kernel.words("ends", lanes)]
  const [members, ports] = [kernel.words("members", lanes * sizes.nodes), kernel.words("ports", lanes * sizes.nodes)]
  const limits = kernel.distances("limits", lanes)
  return (balls, visit) => {
    for (let start = 0; start < balls.length; start += lanes) {
      const some = balls.slice(start, start + lanes)
      some.forEach(({ center, radius }, lane) => {
        centers[lane] = center
        limits[lane] = Math.floor(Math.min(radius, diameterBound)) + 1
      })
      const size = kernel.call.search(some.length)
      some.forEach((ball, lane) => {
        visit(ball, members.subarray(lane * size, ends[lane]), ports.subarray(lane * size, ends[lane]))
      })
    }
  }
}
