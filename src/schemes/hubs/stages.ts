/**
 * Stretch 5 by name through a core of hubs, after the scheme `cluster` of Cyril Gavoille's gengraph.
 *
 * The hubs are the node of highest degree and about √n of its neighbours, so any two are at most two hops apart. They
 * share out the names by a hash. Any other node keeps its place in its nearest hub's tree, and by name only the nodes
 * for which the way through the hubs would be too long. Those are found in parallel, as the tables are written.
 */
import { groupAt, groupBy, sequence } from "../../base/arrays.js"
import { number } from "../../base/format.js"
import { componentOf, degree, type Graph } from "../../graph/graph.js"
import { nameBytes } from "../../graph/names.js"
import type { Landmarks } from "../../metric/search/landmarks.js"
import { legend, tables } from "../../pipeline/outputs.js"
import { job, type Plan } from "../../pipeline/stage.js"
import type { ByteWriter } from "../../tables/codecs/bytes.js"
import { writePortMap } from "../../tables/codecs/key-set.js"
import { type Cells, copyItem, findCells } from "../parts/levels/cells.js"
import { DictionaryWriter } from "../parts/names/dictionary.js"
import { hashedNames } from "../parts/names/hash-stage.js"
import { writeNamePorts } from "../parts/names/name-ports.js"
import { writeIdentity } from "../parts/names/named-router.js"
import { CloseNodes, chooseHubs, holderCount, mostHolders } from "./core.js"
import { hubLayout } from "./router.js"

const PROBES = 48
/** Tables with no more names than this are small in any graph. */
const FEW_NAMES = 16

export function plan(): Plan {
  const hashed = hashedNames({}, mostHolders)
  const core = job({
    name: "hubs",
    version: 1,
    inputs: { hashed },
    run({ graph, inputs, note, warn }) {
      const { nodeCount } = graph
      const { value } = inputs.hashed
      const hubs = chooseHubs(graph)
      const cells = findCells(graph, hubs)
      note("hubs", hubs.node.length)

      const close = new CloseNodes(graph, hubs, cells, value)
      let names = 0
      for (let probe = 0.5; probe < PROBES; probe++)
        names += close.of(Math.floor((probe * nodeCount) / PROBES)).length / PROBES
      if (names > Math.max(FEW_NAMES, Math.sqrt(nodeCount))) {
        warn(
          `Most nodes of this graph are far from its hubs. The stretch promise holds, but the tables will not be compact, ` +
            `with about ${number(names, 0)} entries a node, and the build may be slow. Try --scheme arias-a.`,
        )
      }
      const held = groupBy(sequence(0, nodeCount), hubs.node.length, (node) => {
        const component = componentOf(graph, node)
        return hubs.first[component] + (value[node] % holderCount(hubs, component))
      })
      return { hubs, cells, held }
    },
  })
  return {
    tables: tables({
      version: 1,
      layout: hubLayout.code,
      inputs: { hashed, core },
      run({ graph, inputs }) {
        const { hubs, cells, held } = inputs.core
        const close = new CloseNodes(graph, hubs, cells, inputs.hashed.value)
        const dictionaries = new DictionaryWriter(graph.names)
        const writeHub = (node: number, out: ByteWriter): number => {
          const names = groupAt(held, hubs.first[componentOf(graph, node)] + cells.index[node])
          const links = writeLinks(out, graph, hubs, cells, node)
          dictionaries.write(out, names, (value, other) =>
            copyItem(value.varint(cells.index[other]), cells.labels, other),
          )
          return links + names.length
        }
        const writeClose = (node: number, out: ByteWriter): number => {
          const nodes = close.of(node)
          writeNamePorts(out, dictionaries.names, degree(graph, node), nodes, close.search.portFromOrigin)
          return nodes.length
        }
        return (block, out) => {
          for (let node = block.start; node < block.end; node++) {
            copyItem(writeIdentity(out.table, inputs.hashed.hash, nameBytes(graph.names, node)), cells.records, node)
            out.finishNode({ entries: 1 + (cells.distance[node] === 0 ? writeHub : writeClose)(node, out.table) })
          }
        }
      },
    }),
    legend: legend({
      version: 1,
      inputs: { core },
      run: ({ inputs }) => ({ hub: inputs.core.hubs }),
    }),
  }
}

/** A hub's number, how many hubs hold names, and a port toward each hub that is a neighbour. Returns how many are. */
function writeLinks(out: ByteWriter, graph: Graph, hubs: Landmarks, { distance, index }: Cells, node: number): number {
  const neighbors = graph.head.subarray(graph.firstArc[node], graph.firstArc[node + 1])
  const ports = sequence(0, neighbors.length)
    .filter((port) => distance[neighbors[port]] === 0)
    .sort((a, b) => index[neighbors[a]] - index[neighbors[b]])
  out.varint(index[node]).varint(holderCount(hubs, componentOf(graph, node)))
  writePortMap(
    out,
    neighbors.length,
    ports.map((port) => index[neighbors[port]]),
    ports,
  )
  return ports.length
}
