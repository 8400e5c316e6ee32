// Seeded changes to a graph given as { nodes, edges, directed? }.
import { randomBelow } from "#base/random.js"

const without = ({ nodes, edges }, gone) => ({
  nodes: nodes.filter((node) => node !== gone),
  edges: edges.filter(([u, v]) => u !== gone && v !== gone),
})

/** Each takes the graph, a chooser of one item, a weight for a new edge, and the names of the landmarks. */
const kinds = {
  cut: ({ edges }, pick) => ({ edges: edges.toSpliced(edges.indexOf(pick(edges)), 1) }),
  link: ({ nodes, edges }, pick, weight) => ({ edges: [...edges, [pick(nodes), pick(nodes), weight]] }),
  reweigh({ edges }, pick, weight) {
    const chosen = pick(edges)
    return { edges: edges.map((edge) => (edge === chosen ? [edge[0], edge[1], edge[2] + weight] : edge)) }
  },
  // Few names, so that some nodes that left come back.
  join({ nodes, edges }, pick, weight) {
    const node = pick(["new", "newer", "newest", "0", "1", "2"])
    return {
      nodes: [...new Set([...nodes, node])],
      edges: [...edges, [node, pick(nodes), weight], [pick(nodes), node, weight]],
    }
  },
  leave: (graph, pick) => without(graph, pick(graph.nodes)),
  loseLandmark: (graph, pick, _, landmarks) => without(graph, pick(landmarks.length > 0 ? landmarks : graph.nodes)),
  split({ nodes, edges }, pick) {
    const side = new Set([pick(nodes)])
    for (let step = pick([0, 1, 2, 3]); step > 0; step--) {
      for (const [u, v] of edges.filter(([u, v]) => side.has(u) || side.has(v))) side.add(u).add(v)
    }
    return { edges: edges.filter(([u, v]) => side.has(u) === side.has(v)) }
  },
  merge({ nodes, edges }, pick, weight) {
    const hub = pick(nodes)
    const far = [1, 2, 3, 4].map(() => pick(nodes))
    return {
      edges: [
        ...edges,
        ...far.flatMap((node) => [
          [hub, node, weight],
          [node, hub, weight],
        ]),
      ],
    }
  },
}

/** The graph after one to three changes of random kinds. */
export function changed(graph, random, landmarks = []) {
  const pick = (items) => items[randomBelow(random, items.length)]
  let next = { ...graph, edges: graph.edges.map(([u, v, weight = 1]) => [u, v, weight]) }
  for (let count = pick([1, 1, 2, 3]); count > 0; count--) {
    const weight = pick(next.edges)?.[2] || 1
    next = { ...next, ...pick(Object.values(kinds))(next, pick, weight, landmarks) }
  }
  return next
}
