import type { Family } from "./family.js"

export const grid: Family = {
  id: "grid",
  summary: "A square grid with unit weights; the last row may be short.",
  draw(outline, nodes) {
    const width = Math.ceil(Math.sqrt(nodes))
    for (let node = 0; node < nodes; node++) {
      outline.place(node, node % width, Math.floor(node / width))
      if (node % width > 0) outline.edge(node - 1, node)
      if (node >= width) outline.edge(node - width, node)
    }
  },
}
