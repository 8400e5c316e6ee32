import type { NoParams, Scheme } from "../scheme.js"

export const shortestPath: Scheme<NoParams, "shortest-path"> = {
  id: "shortest-path",
  summary: "Full tables: the baseline, for small networks.",
  promise: "1",
  tableSize: "n",
  addressing: "label",
  parameters: {},
  stretch: () => 1,
  expectedEntries: (nodeCount) => nodeCount,
  sizeBound: (_, { nodes, numberBytes }) => ({ entries: nodes, headerBytes: numberBytes }),
  directed: {},
  plan: async (_, { directed = false }) => (await import("./stages.js")).plan(directed),
}
