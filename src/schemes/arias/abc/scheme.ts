import { type Dimensions, namedHeaderBytes, treeLabelBytes } from "../../bounds.js"
import { blockCap } from "../../parts/names/balance.js"
import type { NoParams, Scheme } from "../../scheme.js"

type Plain<Id extends string = string> = Scheme<NoParams, Id>

/** The vicinity, a port for each block, and the blocks that a node holds: half of ln n, and at least two. */
const dictionaries = ({ nodes }: Dimensions): number =>
  2 * Math.sqrt(nodes) + 2 + Math.max(2, Math.log(nodes) / 2) * blockCap(nodes, Math.sqrt(nodes) / 2)
/** A greedy hitting set of the vicinities. */
const landmarks = ({ nodes }: Dimensions): number => ((1 + Math.log(nodes)) * Math.sqrt(nodes)) / 1.5
const shortHeader = (graph: Dimensions): number => namedHeaderBytes(graph) + 3 * graph.numberBytes

export const ariasA: Plain<"arias-a"> = {
  id: "arias-a",
  summary: "Routes by name with stretch 5: the first choice when senders know no labels.",
  promise: "5",
  tableSize: "Õ(√n)",
  addressing: "name",
  parameters: {},
  stretch: () => 5,
  expectedEntries: (nodeCount) => 6 * Math.sqrt(nodeCount),
  sizeBound: (_, graph) => ({
    entries: dictionaries(graph) + landmarks(graph),
    headerBytes: shortHeader(graph) + treeLabelBytes(graph),
  }),
  plan: async () => (await import("./a.js")).plan(),
}

export const ariasB: Plain<"arias-b"> = {
  ...ariasA,
  id: "arias-b",
  summary: "Routes by name with shorter headers and a quicker build than arias-a, and a weaker promise.",
  promise: "7",
  stretch: () => 7,
  handshakeStretch: () => 5,
  sizeBound: (_, graph) => ({
    entries: dictionaries(graph) + landmarks(graph) + Math.sqrt(graph.nodes),
    headerBytes: shortHeader(graph),
  }),
  plan: async () => (await import("./b.js")).plan(),
}

export const ariasC: Plain<"arias-c"> = {
  ...ariasA,
  id: "arias-c",
  summary: "Routes by name with stretch 5 and short headers, from larger tables.",
  tableSize: "Õ(n^(2/3))",
  handshakeStretch: () => 3,
  expectedEntries: (nodeCount) => 4 * Math.sqrt(nodeCount) + 2 * nodeCount ** (2 / 3),
  sizeBound: (_, graph) => ({
    entries: dictionaries(graph) + (4 + Math.log(graph.nodes)) * graph.nodes ** (2 / 3),
    headerBytes: shortHeader(graph),
  }),
  plan: async () => (await import("./c.js")).plan(),
}
