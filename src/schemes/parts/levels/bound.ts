import { type Dimensions, treeLabelBytes } from "../../bounds.js"

/** In multiples of n^(1/k): the near nodes, and at each level a bunch that a random sample would exceed by chance 1/n. */
export const levelEntries = (k: number, { nodes }: Dimensions): number =>
  (12 + (k - 1) * (4 + Math.log(nodes))) * nodes ** (1 / k)

export const courseBytes = (k: number, graph: Dimensions): number =>
  graph.numberBytes + 3 + (k - 1) * (graph.numberBytes + treeLabelBytes(graph))
