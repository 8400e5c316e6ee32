import type { Scheme } from "../scheme.js"

export const netTreeScheme: Scheme<{ epsilon: number }, "net-tree"> = {
  id: "net-tree",
  summary: "Nearly shortest routes and tiny addresses on roads, meshes and other low-dimensional networks.",
  promise: "1+ε",
  tableSize: "ε^−O(α) log Δ",
  addressing: "label",
  suits: "low",
  dial: "epsilon",
  parameters: {
    epsilon: { type: "number", about: "Routes are at most 1+ε times the shortest.", default: 0.5, above: 0, max: 4 },
  },
  stretch: ({ epsilon }) => 1 + epsilon,
  expectedEntries: (nodeCount, { epsilon }) => Math.min(nodeCount, (8 * Math.log2(nodeCount + 1)) / epsilon),
  // The tables' bound is in the doubling dimension, which is not known.
  sizeBound: (_, { numberBytes }) => ({ entries: null, headerBytes: numberBytes }),
  plan: async ({ epsilon }) => (await import("./stages.js")).plan(epsilon),
}
