import type { Scheme } from "../../scheme.js"

type Plain = Scheme<Record<string, never>>

export const ariasA: Plain = {
  id: "arias-a",
  summary: "Routes by name with stretch 5: the first choice when senders know no labels.",
  promise: "5",
  tableSize: "Õ(√n)",
  addressing: "name",
  parameters: {},
  stretch: () => 5,
  expectedEntries: (nodeCount) => 6 * Math.sqrt(nodeCount),
  plan: async () => (await import("./a.js")).plan(),
}

export const ariasB: Plain = {
  ...ariasA,
  id: "arias-b",
  summary: "Routes by name with shorter headers and a quicker build than arias-a, and a weaker promise.",
  promise: "7",
  stretch: () => 7,
  handshakeStretch: () => 5,
  plan: async () => (await import("./b.js")).plan(),
}

export const ariasC: Plain = {
  ...ariasA,
  id: "arias-c",
  summary: "Routes by name with stretch 5 and short headers, from larger tables.",
  tableSize: "Õ(n^(2/3))",
  handshakeStretch: () => 3,
  expectedEntries: (nodeCount) => 4 * Math.sqrt(nodeCount) + 2 * nodeCount ** (2 / 3),
  plan: async () => (await import("./c.js")).plan(),
}
