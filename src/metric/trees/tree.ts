/**
 * A rooted tree, or a forest, inside a graph: what every kind of tree routing is made from.
 *
 *     tree.ofSearch(search.run(root))
 *     for (let at = 0; at < tree.count; at++) emit(tree.node[at], heavyPathRecord(tree, at))
 *
 * Make one and load it many times: a load costs time only for the tree's nodes, and nothing recurses.
 */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import type { Search } from "../search/dijkstra.js"

/** The arrays are by *index*, from 0 to `count - 1`, and a parent's index is below its children's. */
export class Tree {
  count = 0
  readonly node: Uint32Array
  /** The parent's index; NONE at a root. */
  readonly parent: Uint32Array
  /** The node's port toward its parent, and the parent's port toward it; 0 at a root. */
  readonly portUp: Uint32Array
  readonly portDown: Uint32Array
  /** How many nodes its subtree has, itself included. */
  readonly size: Uint32Array
  /** The index of the child with the largest subtree; NONE at a leaf. The edges to all other children are *light*. */
  readonly heavy: Uint32Array
  /** Depth-first numbers, from 0 at each root, heavy child first. A subtree is `size` numbers from its top's. */
  readonly number: Uint32Array
  /** The top of the node's heavy path: the nearest ancestor, or itself, that is a root or hangs by a light edge. */
  readonly pathTop: Uint32Array

  private readonly index: Uint32Array
  private readonly scratch: Uint32Array

  constructor(readonly graph: Graph) {
    const column = (): Uint32Array => new Uint32Array(graph.nodeCount)
    this.node = column()
    this.parent = column()
    this.portUp = column()
    this.portDown = column()
    this.size = column()
    this.heavy = column()
    this.number = column()
    this.pathTop = column()
    this.index = column()
    this.scratch = column()
  }

  /** The index of a node, or -1 if the tree lacks it. */
  indexOf(node: number): number {
    const at = this.index[node]
    return at < this.count && this.node[at] === node ? at : -1
  }

  /** The shortest-path trees of a search's last run, one for each source. Index i is `search.settled[i]`. */
  ofSearch({ settled, count, portToOrigin }: Pick<Search, "settled" | "count" | "portToOrigin">): this {
    this.count = 0
    for (let at = 0; at < count; at++) this.add(settled[at], portToOrigin[settled[at]])
    return this.measure()
  }

  /**
   * The first `count` of `nodes`, in any order. `portsUp[i]` leads from `nodes[i]` to its parent, which must be among
   * them, and is NONE at a root. If parents come before their children, index i is `nodes[i]`; else ask `indexOf`.
   */
  ofPorts(nodes: ArrayLike<number>, portsUp: ArrayLike<number>, count = nodes.length): this {
    const { firstArc, head } = this.graph
    const { scratch: portOf, size: unplaced } = this
    for (let at = 0; at < count; at++) portOf[nodes[at]] = portsUp[at]
    this.count = 0
    for (let at = 0; at < count; at++) {
      let depth = 0
      for (let node = nodes[at]; this.indexOf(node) < 0; node = head[firstArc[node] + portOf[node]]) {
        if (this.count + depth === count) throw new RangeError(`the ports from node ${nodes[at]} lead to no root`)
        unplaced[depth++] = node
        if (portOf[node] === NONE) break
      }
      while (depth-- > 0) this.add(unplaced[depth], portOf[unplaced[depth]])
    }
    return this.measure()
  }

  private add(node: number, port: number): void {
    const { firstArc, head, reversePort } = this.graph
    const at = this.count++
    this.index[node] = at
    this.node[at] = node
    if (port === NONE) {
      this.parent[at] = NONE
      this.portUp[at] = this.portDown[at] = 0
    } else {
      const arc = firstArc[node] + port
      this.parent[at] = this.index[head[arc]]
      this.portUp[at] = port
      this.portDown[at] = reversePort[arc]
    }
  }

  /** Sizes from the leaves up, then numbers from the roots down. */
  private measure(): this {
    const { count, parent, size, heavy, number, pathTop, scratch: nextFree } = this
    size.fill(1, 0, count)
    heavy.fill(NONE, 0, count)
    for (let at = count - 1; at >= 0; at--) {
      const above = parent[at]
      if (above === NONE) continue
      size[above] += size[at]
      if (heavy[above] === NONE || size[at] >= size[heavy[above]]) heavy[above] = at
    }
    for (let at = 0; at < count; at++) {
      const above = parent[at]
      pathTop[at] = at
      if (above === NONE) number[at] = 0
      else if (heavy[above] === at) {
        number[at] = number[above] + 1
        pathTop[at] = pathTop[above]
      } else {
        number[at] = nextFree[above]
        nextFree[above] += size[at]
      }
      if (heavy[at] !== NONE) nextFree[at] = number[at] + 1 + size[heavy[at]]
    }
    return this
  }
}
