import { namedHeaderBytes, treeLabelBytes } from "../bounds.js"
import { requireUniformWeights } from "../parts/unit-weights.js"
import type { NoParams, Scheme } from "../scheme.js"

export const hubs: Scheme<NoParams, "hubs"> = {
  id: "hubs",
  summary: "Routes by name with a few entries a node, on unweighted networks with hubs, such as the Internet.",
  promise: "5",
  tableSize: "O(1) on average where hubs are near, n at worst",
  addressing: "name",
  suits: "high",
  parameters: {},
  resolve(params, graph) {
    requireUniformWeights(graph, "The scheme hubs")
    return params
  },
  stretch: () => 5,
  // Far more than where it is compact, so that its blocks fit in memory where it is not.
  expectedEntries: (nodeCount) => Math.min(nodeCount, 4 * Math.sqrt(nodeCount)),
  sizeBound: (_, graph) => ({
    entries: null,
    headerBytes: namedHeaderBytes(graph) + graph.numberBytes + treeLabelBytes(graph),
  }),
  plan: async () => (await import("./stages.js")).plan(),
}
