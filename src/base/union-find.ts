/** A function that joins the sets of two nodes, and says whether they were apart. */
export function unionFind(nodes: number): (first: number, second: number) => boolean {
  const parent = new Uint32Array(nodes).map((_, node) => node)
  const find = (start: number): number => {
    let node = start
    for (; parent[node] !== node; node = parent[node]) parent[node] = parent[parent[node]]
    return node
  }
  return (first, second) => {
    const [one, other] = [find(first), find(second)]
    parent[Math.max(one, other)] = Math.min(one, other)
    return one !== other
  }
}
