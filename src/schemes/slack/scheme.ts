import type { Parameter } from "../parameters.js"
import type { Scheme } from "../scheme.js"
import { MOST_DELTA, MOST_EPSILON, type SlackParams } from "./params.js"

const parameters = (epsilon: string, delta: string): Record<keyof SlackParams, Parameter> => ({
  epsilon: { type: "number", about: epsilon, default: 1, above: 0, max: MOST_EPSILON },
  delta: { type: "number", about: delta, default: 0.05, above: 0, max: MOST_DELTA },
})

export const slackStorage: Scheme<SlackParams, "slack-storage"> = {
  id: "slack-storage",
  summary: "Nearly shortest routes to plain names on low-dimensional networks, if a few nodes can hold every name.",
  promise: "1+ε",
  tableSize: "ε^−O(α) (1/δ + log Δ), but n at δn nodes",
  addressing: "name",
  suits: "low",
  dial: "epsilon",
  parameters: parameters(
    "Routes are at most 1+ε times the shortest.",
    "The largest share of the nodes that may have large tables.",
  ),
  stretch: ({ epsilon }) => 1 + epsilon,
  expectedEntries: (nodeCount, { epsilon, delta }) => Math.min(nodeCount, 100 + 20 / (delta * epsilon ** 2)),
  // A centre has every name, at most as many ranges, and one stop. docs/schemes/slack.md derives the headers.
  sizeBound: (_, { nodes, numberBytes, nameBytes }) => ({
    entries: 2 * nodes + 1,
    headerBytes: 2 + numberBytes + nameBytes,
  }),
  plan: async (params) => (await import("./storage.js")).plan(params),
}

export const slackStretch: Scheme<SlackParams, "slack-stretch"> = {
  id: "slack-stretch",
  summary: "Nearly shortest routes to plain names on low-dimensional networks, from all but a few sources.",
  promise: "1+ε, but 9+ε from δn sources",
  tableSize: "ε^−O(α) log Δ",
  addressing: "name",
  suits: "low",
  dial: "epsilon",
  parameters: parameters(
    "Routes are at most 1+ε times the shortest, or 9+ε from a source with slack.",
    "The largest share of the sources that may have slack.",
  ),
  stretch: ({ epsilon }) => 1 + epsilon,
  expectedEntries: (nodeCount, { epsilon }) =>
    Math.min(nodeCount, 200 * Math.log2(nodeCount + 1) * (1 + epsilon ** -2)),
  // The paper's bound on a table needs the doubling dimension. The plan checks each search tree's load instead.
  sizeBound: (_, { numberBytes, nameBytes }) => ({ entries: null, headerBytes: 3 + 4 * numberBytes + nameBytes }),
  plan: async (params) => (await import("./stretch.js")).plan(params),
}
