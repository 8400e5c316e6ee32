/**
 * Arias, Cowen, Laing, Rajaraman and Taka, "Compact routing with name independence", 2003, §2.2: what schemes A, B
 * and C share.
 *
 * Hashed names fall into blocks, and every vicinity holds the labels of every block. A node knows its vicinity by name,
 * and keeps a port toward each landmark and toward each block's nearest holder. A destination that it doesn't know is
 * at least as far as that holder. A leaf leaves all this to its neighbour. Choosing landmarks and assigning blocks are
 * one job each; the rest runs in parallel.
 */
import { type Groups, groupBy } from "../../../base/arrays.js"
import { componentCount, componentNodes, type Graph } from "../../../graph/graph.js"
import { assignBlocks, type BlockAssignment, blockCount } from "../../../metric/decompositions/block-assignment.js"
import { type Landmarks, type NearestLandmarks, nearestLandmarks } from "../../../metric/search/landmarks.js"
import { job, type OutputsOf, type Stage } from "../../../pipeline/stage.js"
import { type HashedNames, type HashOptions, hashedNames } from "../../parts/names/hash-stage.js"
import { type PortRows, portRows } from "../../parts/port-rows.js"

/** The nodes whose names fall into each block, in order of name. Component c's blocks are the groups from `firstBlock[c]`. */
type NameBlocks = Groups & { readonly firstBlock: Uint32Array }

export type CommonStages = {
  readonly hashed: Stage<HashedNames>
  readonly nameBlocks: Stage<NameBlocks>
  readonly assignment: Stage<BlockAssignment>
  readonly landmarks: Stage<Landmarks>
  readonly nearest: Stage<NearestLandmarks>
  readonly rows: Stage<PortRows>
}

export type Common = OutputsOf<CommonStages>

export function commonStages(landmarks: Stage<Landmarks>, options?: HashOptions): CommonStages {
  const hashed = hashedNames(options, blockCount)
  const nameBlocks = job({
    name: "blocks of names",
    version: 1,
    inputs: { hashed },
    run: ({ graph, inputs }) => nameBlocksOf(graph, inputs.hashed.value),
  })
  const assignment = job({
    name: "block assignment",
    version: 1,
    inputs: {},
    run({ graph, note }) {
      const assigned = assignBlocks(graph)
      const { first } = assigned
      note(
        "mostBlocksHeld",
        first.subarray(1).reduce((most, end, node) => Math.max(most, end - first[node]), 0),
      )
      return assigned
    },
  })
  const nearest = job({
    name: "nearest landmarks",
    version: 1,
    inputs: { landmarks },
    run({ graph, inputs, note }) {
      note("landmarks", inputs.landmarks.node.length)
      return nearestLandmarks(graph, inputs.landmarks)
    },
  })
  return { hashed, nameBlocks, assignment, landmarks, nearest, rows: portRows("ports to landmarks", landmarks) }
}

function nameBlocksOf(graph: Graph, hashes: Uint32Array): NameBlocks {
  const firstBlock = new Uint32Array(componentCount(graph) + 1)
  const blockOf = new Uint32Array(graph.nodeCount)
  for (let component = 0; component < componentCount(graph); component++) {
    const { start, end } = componentNodes(graph, component)
    const count = blockCount(end - start)
    for (let node = start; node < end; node++) blockOf[node] = firstBlock[component] + (hashes[node] % count)
    firstBlock[component + 1] = firstBlock[component] + count
  }
  return { firstBlock, ...groupBy(graph.names.sorted, firstBlock[firstBlock.length - 1], (node) => blockOf[node]) }
}
