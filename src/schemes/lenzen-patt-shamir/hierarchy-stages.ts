/** Algorithm 2 as stages: draw the levels, find every H_v(i), and draw again where a set has outgrown its limit. */
import { componentCount, componentNodes, componentOf, type Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { type Block, shardCount, shardRange } from "../../pipeline/blocks.js"
import { type Regrouped, type Rows, regroup } from "../../pipeline/regroup.js"
import { job, perBlock, repeat, type Shards, type Stage } from "../../pipeline/stage.js"
import { drawComponent, type Hierarchy, hierarchyOf, searchListeners } from "./hierarchy.js"
import { KEY_STREAM, listLimit, type Shape } from "./sampling.js"

/** A way from a node to `target`. */
export const WAY = { target: Uint32Array, distance: Float64Array, port: Uint32Array }
export type Ways = Regrouped<typeof WAY>

/** `draw` is, for each component, the number of the draw in use. */
type Drawn = Hierarchy & { readonly draw: Uint32Array }

export type ShortRange = {
  readonly hierarchy: Stage<Drawn>
  /** The members of each H_v(i) but Y_v(i), in ascending order. A node below the skeleton lists itself. */
  readonly near: Stage<Ways>
}

type Round = ShortRange & { readonly failed: Stage<Shards<number[]>>; readonly done: Stage<boolean> }

export const keyStage = (): Stage<number> =>
  job({ name: KEY_STREAM, version: 1, inputs: {}, run: ({ random }) => random()() })

/** `prefix` tells apart the stages of two hierarchies in one plan. */
export function shortRange(shape: Shape, key: Stage<number>, prefix = ""): ShortRange {
  const first = job({
    name: `${prefix}levels`,
    version: 1,
    inputs: { key },
    run({ graph, inputs }): Drawn {
      const level = new Uint8Array(graph.nodeCount)
      const draw = Uint32Array.from({ length: componentCount(graph) }, (_, component) =>
        drawComponent({ shape, key: inputs.key }, componentNodes(graph, component), 0, level),
      )
      return { ...hierarchyOf(graph, shape, level), draw }
    },
  })
  const { hierarchy, near } = repeat(
    round(shape, first, (name) => prefix + name),
    (previous, index) => {
      const named = (name: string): string => `${prefix}${name} ${index + 1}`
      return round(shape, redraw(shape, key, previous, named("levels")), named)
    },
  )
  return { hierarchy, near }
}

const redraw = (shape: Shape, key: Stage<number>, { hierarchy, failed }: Round, name: string): Stage<Drawn> =>
  job({
    name,
    version: 1,
    inputs: { key, hierarchy, failed },
    run({ graph, inputs }): Drawn {
      const level = inputs.hierarchy.level.slice()
      const draw = inputs.hierarchy.draw.slice()
      for (const component of new Set([...inputs.failed].flat())) {
        const nodes = componentNodes(graph, component)
        draw[component] = drawComponent({ shape, key: inputs.key }, nodes, draw[component] + 1, level)
      }
      return { ...hierarchyOf(graph, shape, level), draw }
    },
  })

function round(shape: Shape, hierarchy: Stage<Drawn>, named: (name: string) => string): Round {
  const near = regroup({
    name: named("short range"),
    version: 1,
    inputs: { hierarchy },
    columns: WAY,
    shards: ({ graph: { nodeCount } }) => shardCount(nodeCount, (2 * nodeCount) / shape.share(nodeCount, 1)),
    run({ graph, inputs }, shards) {
      const search = new Search(graph)
      return (shard, emit) => {
        const { start, end } = shardRange(graph.nodeCount, shards, shard)
        for (let source = start; source < end; source++) {
          if (inputs.hierarchy.level[source] >= shape.levels) continue
          const { settled, count, distance, portToOrigin } = searchListeners(search, inputs.hierarchy, source)
          for (let at = 0; at < count; at++) emit(settled[at], source, distance[settled[at]], portToOrigin[settled[at]])
        }
      }
    },
  })
  const failed = perBlock({
    name: named("set sizes"),
    version: 1,
    inputs: { hierarchy, near },
    run:
      ({ graph, inputs }) =>
      (block) =>
        failedComponents(graph, shape, inputs.hierarchy, block, inputs.near.at(block)),
  })
  const done = job({
    name: named("sample check"),
    version: 1,
    inputs: { failed },
    run: ({ inputs }) => [...inputs.failed].flat().length === 0,
  })
  return { hierarchy, near, failed, done }
}

function failedComponents(
  graph: Graph,
  shape: Shape,
  { level }: Hierarchy,
  block: Block,
  { first, target }: Rows<typeof WAY>,
): number[] {
  const failed = new Set<number>()
  const listed = new Uint32Array(shape.levels)
  for (let at = 0; at < block.end - block.start; at++) {
    const component = componentOf(graph, block.start + at)
    const { start, end } = componentNodes(graph, component)
    listed.fill(1)
    for (let row = first[at]; row < first[at + 1]; row++) listed[level[target[row]]]++
    if (listed.some((count, below) => count > listLimit(shape, end - start, below + 1))) failed.add(component)
  }
  return [...failed]
}
