import type { NoParams, Scheme } from "../scheme.js"

export const cowen: Scheme<NoParams, "cowen"> = {
  id: "cowen",
  summary: "Stretch 3 with no random choices, and a landmark among every node's n^(1/3) nearest.",
  promise: "3",
  tableSize: "Õ(n^(2/3))",
  addressing: "label",
  parameters: {},
  stretch: () => 3,
  expectedEntries: (nodeCount) => 2 * nodeCount ** (2 / 3),
  sizeBound: (_, { nodes, numberBytes }) => ({
    entries: (4 + Math.log(nodes)) * nodes ** (2 / 3),
    headerBytes: 3 * numberBytes,
  }),
  lasting: {},
  plan: async (_, options) => (await import("./stages.js")).plan(options),
}
