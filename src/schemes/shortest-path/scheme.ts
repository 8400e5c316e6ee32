import type { Scheme } from "../scheme.js"

export const shortestPath: Scheme = {
  id: "shortest-path",
  summary: "Full tables: the baseline, for small networks.",
  promise: "1",
  tableSize: "n",
  addressing: "label",
  parameters: {},
  stretch: () => 1,
  expectedEntries: (nodeCount) => nodeCount,
  directed: {},
  plan: async (_, { directed = false }) => (await import("./stages.js")).plan(directed),
}
