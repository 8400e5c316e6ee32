import type { Scheme } from "../../scheme.js"
import { type HierarchyParams, lenzenPattShamir } from "../scheme.js"

export const lenzenPattShamirTight: Scheme<HierarchyParams> = {
  ...lenzenPattShamir,
  id: "lenzen-patt-shamir-tight",
  summary: "The same hierarchy with the addresses 1 to n, for the smallest headers.",
  promise: "4k·4^levels+2k−1",
  tableSize: "Õ(√n) + degree",
  stretch: ({ k, levels }) => 4 * k * 4 ** levels + 2 * k - 1,
  plan: async ({ k, levels }, { distances }) => (await import("./stages.js")).plan(k, levels, distances),
}
