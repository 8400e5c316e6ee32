import type { Scheme } from "../scheme.js"
import { sketchOracle } from "./oracle.js"
import { routingShape } from "./sampling.js"
import { estimateSizeBound } from "./size-bound.js"
import { tableOracle } from "./table-oracle.js"

export type HierarchyParams = { k: number; levels: number }

const stretch = ({ k, levels }: HierarchyParams): number => 8 * k * levels - 1

export const fromSketches: NonNullable<Scheme<HierarchyParams>["distances"]> = {
  factor: ({ k }) => 4 * k * k + 2 * k - 1,
  oracle: () => sketchOracle,
}

export const lenzenPattShamir: Scheme<HierarchyParams, "lenzen-patt-shamir"> = {
  id: "lenzen-patt-shamir",
  summary: "Tables that a network can build by itself in sublinear time, with small messages.",
  promise: "8k·levels−1",
  tableSize: "Õ(√n)",
  addressing: "label",
  dial: "k",
  parameters: {
    k: {
      type: "integer",
      about: "The skeleton's spanner has stretch 2k−1: more gives it fewer edges, but not always fewer rounds.",
      default: 2,
      min: 1,
      max: 10,
    },
    levels: { type: "integer", about: "Stages of the short-range scheme (default: ⌈log₂(k+1)⌉).", min: 1, max: 5 },
  },
  resolve: ({ k, levels = Math.ceil(Math.log2(k + 1)) }) => ({ k, levels }),
  stretch,
  expectedEntries: (nodeCount) => 2 * Math.sqrt(nodeCount),
  sizeBound: ({ k, levels }, graph) => estimateSizeBound(routingShape(k, levels), graph),
  plan: async ({ k, levels }, { distances }) => (await import("./stages.js")).plan(k, levels, distances),
  distances: { ...fromSketches, fromTables: { factor: stretch, oracle: tableOracle } },
}
