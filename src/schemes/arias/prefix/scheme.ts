import { namedHeaderBytes } from "../../bounds.js"
import { courseBytes, levelEntries } from "../../parts/levels/bound.js"
import { MOST_LEVELS } from "../../parts/levels/course.js"
import { largestBlock } from "../../parts/names/trie-shape.js"
import type { Scheme } from "../../scheme.js"

export const ariasPrefix: Scheme<{ k: number }, "arias-prefix"> = {
  id: "arias-prefix",
  summary: "Routes by name from tables that shrink as k grows, with look-ups spread evenly over the nodes.",
  promise: "1+(2k−1)(2^k−2)",
  tableSize: "Õ(k·n^(1/k))",
  addressing: "name",
  dial: "k",
  parameters: {
    k: {
      type: "integer",
      about: "Levels: more give smaller tables and longer routes.",
      default: 3,
      min: 2,
      max: MOST_LEVELS,
    },
  },
  stretch: ({ k }) => 1 + (2 * k - 1) * (2 ** k - 2),
  handshakeStretch: ({ k }) => 2 * k - 1,
  expectedEntries: (nodeCount, { k }) => (2 * k + 2) * nodeCount ** (1 / k),
  sizeBound: ({ k }, graph) => ({
    entries:
      levelEntries(k, graph) + k * (graph.nodes ** (1 / k) + 4) + largestBlock(graph.nodes, graph.nodes ** (1 / k)),
    headerBytes: namedHeaderBytes(graph) + 2 + courseBytes(k, graph),
  }),
  plan: async ({ k }) => (await import("./stages.js")).plan(k),
}
