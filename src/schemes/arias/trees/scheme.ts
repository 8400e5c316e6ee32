import { quote, UsageError } from "../../../base/errors.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { findNode, nameOf } from "../../../graph/names.js"
import { namedHeaderBytes, treeLabelBytes } from "../../bounds.js"
import { largestBlock } from "../../parts/names/trie-shape.js"
import type { Scheme } from "../../scheme.js"

/** The node with the most ports in the largest component. */
function mainHub(graph: Graph): number {
  let hub = 0
  for (let node = 1; node < graph.componentStart[1]; node++) if (degree(graph, node) > degree(graph, hub)) hub = node
  return hub
}

export const ariasTree: Scheme<{ root: string }, "arias-tree"> = {
  id: "arias-tree",
  summary: "Routes by name from one node, such as a gateway or a controller.",
  promise: "3 from the root",
  tableSize: "Õ(√n)",
  addressing: "name",
  rooted: true,
  parameters: {
    root: { type: "text", about: "The node that sends. By default, the largest component's node of highest degree." },
  },
  resolve({ root }, graph) {
    if (root === undefined) return { root: nameOf(graph.names, mainHub(graph)) }
    if (findNode(graph.names, root) >= 0) return { root }
    throw new UsageError({
      message: `The root of arias-tree can't be ${quote(root)}: the graph has no such node.`,
      remedy: "Spell the name as in the graph file, or leave the parameter out.",
    })
  },
  stretch: () => 3,
  expectedEntries: () => 4,
  sizeBound: (_, graph) => ({
    entries: 1 + 3 * (Math.sqrt(graph.nodes) + 4) + largestBlock(graph.nodes, Math.sqrt(graph.nodes)),
    headerBytes: namedHeaderBytes(graph) + 3 * graph.numberBytes + 3,
  }),
  plan: async ({ root }) => (await import("./single-source.js")).plan(root),
}

export const ariasCover: Scheme<{ k: number }, "arias-cover"> = {
  id: "arias-cover",
  summary: "Routes by name with the smallest tables, and the longest routes.",
  promise: "16k²+4k",
  tableSize: "Õ(k²·n^(2/k)·log Δ)",
  addressing: "name",
  dial: "k",
  parameters: {
    k: { type: "integer", about: "Levels: more give smaller tables and longer routes.", default: 3, min: 2, max: 32 },
  },
  stretch: ({ k }) => 16 * k * k + 4 * k,
  handshakeStretch: ({ k }) => 8 * k - 4,
  expectedEntries: (nodeCount) => 6 * Math.log2(1 + nodeCount),
  sizeBound: ({ k }, graph) => {
    const step = graph.nodes ** (1 / k)
    return {
      entries: (graph.logAspect + 1) * 2 * k * step * (1 + 2 * (step + 4) + largestBlock(graph.nodes, step)),
      headerBytes: namedHeaderBytes(graph) + graph.numberBytes + 3 + 2 * treeLabelBytes(graph),
    }
  },
  plan: async ({ k }) => (await import("./covers.js")).plan(k),
}
