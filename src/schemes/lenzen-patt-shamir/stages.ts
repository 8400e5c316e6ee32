/**
 * Lenzen and Patt-Shamir, "Fast routing table construction using small messages", §4: the tables that their
 * distributed algorithm builds, computed centrally.
 *
 * A node knows its near nodes through a hierarchy of random landmarks, whose top level is a skeleton of about √n
 * nodes. Far packets cross a spanner of the skeleton. We check each draw, store a node's best way to each skeleton
 * node in place of the spanner, and need no bound on hops. The short-range searches, the spanner's searches and the
 * tables run in parallel.
 */
import { sequence } from "../../base/arrays.js"
import { degree, type Graph, reachableFrom } from "../../graph/graph.js"
import { heavyPathLabel, heavyPathRecord } from "../../metric/trees/heavy-paths.js"
import { Tree } from "../../metric/trees/tree.js"
import { legend, tables } from "../../pipeline/outputs.js"
import type { Plan } from "../../pipeline/stage.js"
import type { Cells } from "./hierarchy.js"
import { keyStage, shortRange } from "./hierarchy-stages.js"
import { estimateLayout } from "./router.js"
import { routingShape } from "./sampling.js"
import { sketchStage } from "./sketches.js"
import { longRange, skeletonRows } from "./spanner-stages.js"
import { type Cell, type Way, writeNode } from "./write-table.js"

export function plan(k: number, levels: number, distances: boolean): Plan {
  const shape = routingShape(k, levels)
  const key = keyStage()
  const { hierarchy, near } = shortRange(shape, key)
  return {
    tables: tables({
      version: 1,
      layout: estimateLayout.code,
      inputs: { hierarchy, near, ...longRange(shape, hierarchy) },
      run({ graph, inputs }) {
        const cells = inputs.hierarchy.cells.slice(0, levels)
        const cellOf = cells.map((each) => cellReader(graph, each))
        return (block, out) => {
          const { first, target, distance, port } = inputs.near.at(block)
          const rowOf = skeletonRows(graph, levels, inputs, block)
          for (let node = block.start; node < block.end; node++) {
            const ways: Way[] = []
            for (let at = first[node - block.start]; at < first[node - block.start + 1]; at++) {
              ways.push({ target: target[at], distance: distance[at], port: port[at] })
            }
            for (const each of cells) {
              ways.push({ target: each.center[node], distance: each.distance[node], port: each.port[node] })
            }
            const place = { node, degree: degree(graph, node), component: reachableFrom(graph, node) }
            writeNode(out, { ...place, near: ways, cells: cellOf.map((read) => read(node)) }, rowOf(node))
          }
        }
      },
    }),
    legend: legend({
      version: 1,
      inputs: { hierarchy },
      run: ({ inputs }) => ({ skeleton: inputs.hierarchy.skeleton }),
    }),
    ...(distances && { sketches: sketchStage(k, key) }),
  }
}

function cellReader(graph: Graph, { center, distance, port }: Cells): (node: number) => Cell {
  const forest = new Tree(graph).ofPorts(sequence(0, graph.nodeCount), port)
  return (node) => {
    const at = forest.indexOf(node)
    const tree = { record: heavyPathRecord(forest, at), label: heavyPathLabel(forest, at) }
    return { center: center[node], distance: distance[node], tree }
  }
}
