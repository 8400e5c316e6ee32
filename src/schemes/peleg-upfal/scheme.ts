import { requireUniformWeights } from "../parts/unit-weights.js"
import type { Scheme } from "../scheme.js"

export const pelegUpfal: Scheme<{ k: number }, "peleg-upfal"> = {
  id: "peleg-upfal",
  summary: "The first scheme for any unweighted network: deterministic, with long routes.",
  promise: "12k+3",
  tableSize: "O(k³ n^(1/k) log n) bits on average",
  addressing: "label",
  dial: "k",
  parameters: {
    k: { type: "integer", about: "A larger k gives smaller tables and longer routes.", default: 3, min: 1, max: 32 },
  },
  resolve(params, graph) {
    requireUniformWeights(graph, "The scheme peleg-upfal")
    return params
  },
  stretch: ({ k }) => 12 * k + 3,
  expectedEntries: (nodeCount, { k }) => 16 * nodeCount ** (1 / k),
  // The paper bounds only the sum of the tables. A header has a byte, the destination, and a label of two numbers for
  // the source and for each of at most ⌈log₂ n⌉ + 1 levels.
  sizeBound: (_, { log, numberBytes }) => ({ entries: null, headerBytes: 1 + (2 * Math.ceil(log) + 5) * numberBytes }),
  plan: async ({ k }) => (await import("./stages.js")).plan(k),
}
