interface UnionFind {
  /** Joins the sets of two nodes, and says whether they were apart. */
  (first: number, second: number): boolean
  /** The lowest node of a node's set. */
  find(node: number): number
}

export function unionFind(nodes: number): UnionFind {
  const parent = new Uint32Array(nodes).map((_, node) => node)
  const find = (start: number): number => {
    let node = start
    for (; parent[node] !== node; node = parent[node]) parent[node] = parent[parent[node]]
    return node
  }
  const join = (first: number, second: number): boolean => {
    const [one, other] = [find(first), find(second)]
    parent[Math.max(one, other)] = Math.min(one, other)
    return one !== other
  }
  return Object.assign(join, { find })
}
