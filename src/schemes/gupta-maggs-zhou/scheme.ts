import type { Scheme } from "../scheme.js"
import type { GuptaParams } from "./params.js"

export const guptaMaggsZhou: Scheme<GuptaParams> = {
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
      about: "Fit the constants to the graph, or keep the paper's, which give full tables on most graphs.",
      default: "fitted",
      choices: ["fitted", "paper"],
    },
    dimension: { type: "integer", about: "The doubling dimension α (default: estimated).", min: 1, max: 32 },
  },
  stretch: ({ tau }) => 1 + tau,
  expectedEntries: (nodeCount, { tau, constants }) =>
    constants === "paper" ? 2 * nodeCount : Math.min(2 * nodeCount, 12 * (1 + 1 / tau) ** 2 * Math.log2(nodeCount + 1)),
  plan: async (params) => (await import("./stages.js")).plan(params),
}
