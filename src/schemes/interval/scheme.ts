import type { NoParams, Scheme } from "../scheme.js"

export const interval: Scheme<NoParams, "interval"> = {
  id: "interval",
  summary: "Exact routes as ranges of labels: small on roads, but the build searches from every node.",
  promise: "1",
  tableSize: "about √n/3 on roads, n at worst",
  addressing: "label",
  quadratic: true,
  parameters: {},
  stretch: () => 1,
  expectedEntries: (nodeCount) => Math.min(nodeCount, 2 * Math.sqrt(nodeCount)),
  sizeBound: (_, { numberBytes }) => ({ entries: null, headerBytes: numberBytes }),
  directed: {},
  plan: async () => (await import("./stages.js")).plan(),
}
