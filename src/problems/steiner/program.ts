/** Algorithm 5 as one node's program. The tree's root takes the central step, and broadcasts the edges that it chose. */

import { drawLevels } from "../../congest/lenzen-patt-shamir/short-range.js"
import {
  EDGE,
  type SpannerPart,
  type SpannerSettings,
  skeletonSpanner,
} from "../../congest/lenzen-patt-shamir/skeleton-spanner.js"
import { bfsTree } from "../../congest/primitives/bfs-tree.js"
import { gather, spread } from "../../congest/primitives/broadcast.js"
import { Outbox, untilQuiet } from "../../congest/primitives/work.js"
import { kind, type Node, type Steps } from "../../congest/simulator/model.js"
import { skeletonShape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { Way } from "../../schemes/lenzen-patt-shamir/write-table.js"
import { primalDual } from "./primal-dual.js"

const TERMINAL = kind("terminal: id, group", "count", "count")
const MARK = kind("mark: target", "count")

interface Marked extends Pick<SpannerPart, "spanner"> {
  /** The node's ports whose edges are in the solution. */
  readonly ports: ReadonlySet<number>
}

/** `group` is the node's input: its group, if it is a terminal. */
export function* steinerProgram(node: Node, group: number | undefined, settings: SpannerSettings): Steps<Marked> {
  const tree = yield* bfsTree(node)
  node.phase("terminals")
  const terminals = yield* gather(node, tree, TERMINAL, group === undefined ? [] : [[node.id, group]])
  yield* spread(node, tree, TERMINAL)

  const { level } = yield* drawLevels(node, tree, skeletonShape(settings.k), 0, group !== undefined)
  const { pointers, spanner } = yield* skeletonSpanner(node, tree, level > 0, settings)
  const groups = new Map(terminals.map(([terminal, its]) => [terminal, its]))
  const chosen = spanner && primalDual(spanner.edges, groups).map(({ from, to, weight }) => [from, to, weight])

  const ports = new Set<number>()
  const markToward = (target: number): void => {
    if (target === node.id) return
    const { port } = pointers.get(target) as Way
    ports.add(port)
    outbox.add(port, MARK, target)
  }
  const outbox = new Outbox(node, ({ a: target, port }) => {
    ports.add(port)
    markToward(target)
  })
  yield* spread(node, tree, EDGE, chosen, (from, to) => {
    if (from === node.id) markToward(to)
  })
  node.phase("marking paths")
  yield* untilQuiet(node, tree, outbox)
  return { spanner, ports }
}
