import type { Scheme } from "../../scheme.js"
import { routingShape } from "../sampling.js"
import { fromSketches, type HierarchyParams, lenzenPattShamir } from "../scheme.js"
import { rangeSizeBound } from "../size-bound.js"

export const lenzenPattShamirTight: Scheme<HierarchyParams, "lenzen-patt-shamir-tight"> = {
  ...lenzenPattShamir,
  id: "lenzen-patt-shamir-tight",
  summary: "The same hierarchy with the addresses 1 to n, for the smallest headers.",
  promise: "8k·3^(levels−1)−1",
  tableSize: "Õ(√n) + degree",
  stretch: ({ k, levels }) => 8 * k * 3 ** (levels - 1) - 1,
  sizeBound: ({ k, levels }, graph) => rangeSizeBound(routingShape(k, levels), graph),
  plan: async ({ k, levels }, { distances }) => (await import("./stages.js")).plan(k, levels, distances),
  // Its tables hold no distances.
  distances: fromSketches,
}
