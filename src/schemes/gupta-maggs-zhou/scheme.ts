import { hierarchyCount } from "../../metric/decompositions/padded-hierarchies.js"
import type { Dimensions } from "../bounds.js"
import type { Scheme } from "../scheme.js"
import type { GuptaParams } from "./params.js"

/** In bytes: the node's key, and one for each hierarchy and each level between single nodes and the top. */
function longestAddress({ constants, dimension }: GuptaParams, { log, logAspect, numberBytes }: Dimensions): number {
  // A ratio is at least 2 when fitted and above 2^8 in the paper, and no estimate of the dimension is above log n.
  const [hierarchies, logRatio] = constants === "paper" ? [hierarchyCount(dimension ?? Math.ceil(log)), 8] : [1, 1]
  const keyBytes = numberBytes + Math.ceil(Math.log2(hierarchies) / 7)
  return keyBytes * (1 + hierarchies * (Math.ceil(logAspect / logRatio) - 1))
}

export const guptaMaggsZhou: Scheme<GuptaParams, "gupta-maggs-zhou"> = {
  id: "gupta-maggs-zhou",
  summary: "Near-shortest routes on low-dimensional networks, by hierarchical addresses and longest prefix match.",
  promise: "1+τ",
  tableSize: "(α/τ)^O(α) log Δ",
  addressing: "label",
  suits: "low",
  dial: "tau",
  parameters: {
    tau: { type: "number", about: "Routes are at most 1 + tau times the shortest.", default: 0.5, above: 0, max: 1 },
    constants: {
      type: "choice",
      about: "Fit the constants to the graph, or keep the paper's, which give full tables on real graphs.",
      default: "fitted",
      choices: ["fitted", "paper"],
    },
    dimension: { type: "integer", about: "The doubling dimension α (default: estimated).", min: 1, max: 32 },
  },
  stretch: ({ tau }) => 1 + tau,
  expectedEntries: (nodeCount, { tau, constants }) =>
    constants === "paper" ? 2 * nodeCount : Math.min(2 * nodeCount, 12 * (1 + 1 / tau) ** 2 * Math.log2(nodeCount + 1)),
  // The tables' bound is in the doubling dimension, which is not known: `dimension` only shapes the clusters.
  sizeBound: (params, graph) => ({ entries: null, headerBytes: longestAddress(params, graph) }),
  plan: async (params) => (await import("./stages.js")).plan(params),
}
