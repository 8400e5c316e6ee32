import { randomBelow } from "../../base/random.js"
import type { Family } from "./family.js"

/** Preferential attachment (Barabási and Albert, 1999): a new node links to two others, chosen by their degree. */
export const powerLaw: Family = {
  id: "power-law",
  summary: "A few hubs and many small nodes, like the Internet's AS graph, with unit weights.",
  draw(outline, nodes, random) {
    // A node appears here once for each of its edges.
    const ends = new Uint32Array(4 * nodes)
    let count = 0
    const link = (from: number, to: number): void => {
      outline.edge(from, to)
      ends[count++] = from
      ends[count++] = to
    }
    if (nodes > 1) link(0, 1)
    for (let node = 2; node < nodes; node++) {
      const first = ends[randomBelow(random, count)]
      let second = first
      while (second === first) second = ends[randomBelow(random, count)]
      link(first, node)
      link(second, node)
    }
  },
}
