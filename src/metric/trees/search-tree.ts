/**
 * Search trees (after Konjevod, Richa and Xia, Definition 3.6): a ball's nodes share out a dictionary, and a packet at
 * the centre finds the one that holds a key. The tree is the ball's shortest-path tree, so its height is the ball's
 * radius and its edges are real ones. Its nodes are numbered depth first, and a key's hash names a number.
 */
import type { Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { Tree } from "./tree.js"

/** Make one and load it many times: a load costs a search of the ball. */
export class SearchTree {
  readonly tree: Tree
  private readonly search: Search
  private readonly byNumber: Uint32Array

  constructor(graph: Graph) {
    this.tree = new Tree(graph)
    this.search = new Search(graph)
    this.byNumber = new Uint32Array(graph.nodeCount)
  }

  onBall(center: number, radius: number): this {
    const { count, number, node } = this.tree.ofSearch(this.search.run(center, { radius }))
    for (let at = 0; at < count; at++) this.byNumber[number[at]] = node[at]
    return this
  }

  /** The node that stores the keys with this hash. */
  holder(hash: number): number {
    return this.byNumber[hash % this.tree.count]
  }
}
