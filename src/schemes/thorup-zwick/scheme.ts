import { MOST_LEVELS } from "../parts/levels/course.js"
import type { Scheme } from "../scheme.js"
import { levelOracle } from "./oracle.js"

export const thorupZwick: Scheme<{ k: number }> = {
  id: "thorup-zwick",
  summary: "The default: small tables and short routes on any network.",
  promise: "4k−5; 2k−1 after a handshake",
  tableSize: "Õ(n^(1/k))",
  addressing: "label",
  parameters: {
    k: {
      type: "integer",
      about: "Levels: more give smaller tables and longer routes.",
      default: 2,
      min: 2,
      max: MOST_LEVELS,
    },
  },
  stretch: ({ k }) => 4 * k - 5,
  handshakeStretch: ({ k }) => 2 * k - 1,
  expectedEntries: (nodeCount, { k }) => k * nodeCount ** (1 / k),
  directed: { k: 2 },
  lasting: { k: 2 },
  plan: async ({ k }, options) =>
    options.directed ? (await import("./directed.js")).plan(options) : (await import("./plan.js")).plan(k, options),
  distances: { factor: ({ k }) => 2 * k - 1, oracle: ({ k }, directed) => levelOracle(k, directed) },
}
