import type { Scheme } from "../scheme.js"
import { sketchOracle } from "./oracle.js"

export type HierarchyParams = { k: number; levels: number }

export const lenzenPattShamir: Scheme<HierarchyParams> = {
  id: "lenzen-patt-shamir",
  summary: "Tables that a network can build by itself in sublinear time, with small messages.",
  promise: "8k·levels−1",
  tableSize: "Õ(√n)",
  addressing: "label",
  dial: "k",
  parameters: {
    k: {
      type: "integer",
      about: "The skeleton's spanner has stretch 2k−1: more gives fewer rounds and longer routes.",
      default: 2,
      min: 1,
      max: 10,
    },
    levels: { type: "integer", about: "Stages of the short-range scheme (default: ⌈log₂(k+1)⌉).", min: 1, max: 5 },
  },
  resolve: ({ k, levels = Math.ceil(Math.log2(k + 1)) }) => ({ k, levels }),
  stretch: ({ k, levels }) => 8 * k * levels - 1,
  expectedEntries: (nodeCount) => 2 * Math.sqrt(nodeCount),
  plan: async ({ k, levels }, { distances }) => (await import("./stages.js")).plan(k, levels, distances),
  distances: {
    factor: ({ k }) => 4 * k * k + 2 * k - 1,
    oracle: () => sketchOracle,
  },
}
