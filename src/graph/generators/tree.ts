import { randomBelow } from "../../base/random.js"
import type { Family } from "./family.js"

/** Decodes a random Prüfer sequence in linear time, so every labelled tree is equally likely. */
export const tree: Family = {
  id: "tree",
  summary: "A uniformly random tree with unit weights.",
  draw(outline, nodes, random) {
    if (nodes < 2) return
    const parents = Uint32Array.from({ length: nodes - 2 }, () => randomBelow(random, nodes))
    const children = new Uint32Array(nodes)
    for (const parent of parents) children[parent]++
    let scanned = children.indexOf(0)
    let leaf = scanned
    for (const parent of parents) {
      outline.edge(leaf, parent)
      if (--children[parent] === 0 && parent < scanned) leaf = parent
      else leaf = scanned = children.indexOf(0, scanned + 1)
    }
    outline.edge(leaf, nodes - 1)
  },
}
