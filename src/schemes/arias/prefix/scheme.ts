import { MOST_LEVELS } from "../../parts/levels/course.js"
import type { Scheme } from "../../scheme.js"

export const ariasPrefix: Scheme<{ k: number }> = {
  id: "arias-prefix",
  summary: "Routes by name from tables that shrink as k grows, with look-ups spread evenly over the nodes.",
  promise: "1+(2k−1)(2^k−2)",
  tableSize: "Õ(k·n^(1/k))",
  addressing: "name",
  dial: "k",
  parameters: {
    k: {
      type: "integer",
      about: "Levels: more give smaller tables and longer routes.",
      default: 3,
      min: 2,
      max: MOST_LEVELS,
    },
  },
  stretch: ({ k }) => 1 + (2 * k - 1) * (2 ** k - 2),
  handshakeStretch: ({ k }) => 2 * k - 1,
  expectedEntries: (nodeCount, { k }) => (2 * k + 2) * nodeCount ** (1 / k),
  plan: async ({ k }) => (await import("./stages.js")).plan(k),
}
