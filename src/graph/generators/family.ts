import type { Random } from "../../base/random.js"

/** Where a family puts its graph. Nodes are the numbers from 0. */
export interface Outline {
  /** Either every edge of a graph has a weight or none has. */
  edge(from: number, to: number, weight?: number): void
  place(node: number, x: number, y: number): void
}

export interface Family {
  readonly id: string
  readonly summary: string
  /** Draws a connected graph on exactly `nodes` nodes, with no loop and no edge twice. Only high-girth takes `stretch`. */
  draw(outline: Outline, nodes: number, random: Random, stretch?: number): void
}
