import type { Scheme } from "../scheme.js"

export const thorupZwick: Scheme<{ k: number }> = {
  id: "thorup-zwick",
  summary: "The default: small tables and short routes on any network.",
  promise: "4k−5",
  tableSize: "Õ(n^(1/k))",
  addressing: "label",
  parameters: {
    k: { type: "integer", about: "Levels: more give smaller tables and longer routes.", default: 2, min: 2, max: 2 },
  },
  stretch: ({ k }) => 4 * k - 5,
  expectedEntries: (nodeCount, { k }) => k * nodeCount ** (1 / k),
  plan: async () => (await import("./two-levels.js")).plan(),
}
