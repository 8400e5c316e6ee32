/** Landmarks that keep their numbers. A number counts within a component, as in a fresh build, but may leave gaps. */
import { NONE } from "../../../base/arrays.js"
import { asUndirected } from "../../../graph/directions.js"
import { componentCount, componentOf, degree, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { Keys } from "../../../tables/legend.js"
import type { Succession } from "../../../tables/succession.js"

/** In order of component, and then of `key`, which is the landmark's number. */
export type LastingLandmarks = Required<Keys>

/** A landmark, with the numbers that it would like to keep. */
export type Claimant = { readonly node: number; readonly key?: number; readonly id?: number }

export const claimants = ({ node, key, id }: LastingLandmarks): Claimant[] =>
  Array.from(node, (landmark, at) => ({ node: landmark, key: key[at], id: id[at] }))

/** Where two of a component want one number, as after a merger, the earlier gets it. The rest take the lowest free. */
export function numberLandmarks(graph: Graph, all: ReadonlyArray<Claimant>): LastingLandmarks {
  const groups = Array.from({ length: componentCount(graph) }, (): Claimant[] => [])
  for (const claimant of all) groups[componentOf(graph, claimant.node)].push(claimant)
  const first = new Uint32Array(groups.length + 1)
  const numbered = groups.flatMap((group, component) => {
    first[component + 1] = first[component] + group.length
    const [keys, ids] = [grant(group.map(({ key }) => key)), grant(group.map(({ id }) => id))]
    return group.map(({ node }, at) => ({ node, key: keys[at], id: ids[at] })).sort((a, b) => a.key - b.key)
  })
  const column = (name: keyof Claimant): Uint32Array => Uint32Array.from(numbered, (landmark) => landmark[name])
  return { node: column("node"), first, key: column("key"), id: column("id") }
}

function grant(wishes: ReadonlyArray<number | undefined>): number[] {
  const taken = new Set<number>()
  const granted = wishes.map((wish) => (wish !== undefined && !taken.has(wish) && taken.add(wish) ? wish : undefined))
  let free = 0
  return granted.map((number) => {
    while (number === undefined && taken.has(free)) free++
    return number ?? free++
  })
}

/** The old landmarks that are still there, those of larger components first; and then the heirs. */
export function survivors(succession: Succession): Claimant[] {
  const { old, now } = succession
  const { node, first, key, id } = old.landmarks()
  const numbers = (at: number): Omit<Claimant, "node"> => ({
    key: key?.[at] ?? at - first[componentOf(old.graph, node[at])],
    id: id?.[at] ?? at,
  })
  const kept = Array.from(node, (landmark, at) => ({ node: now[landmark], ...numbers(at) }))
  const heirs = [...findHeirs(succession, node)].map(([at, heir]) => ({ node: heir, ...numbers(at) }))
  return [...kept.filter((landmark) => landmark.node !== NONE), ...heirs]
}

/**
 * A landmark that has left, or is cut off from most of its cell, has an heir there: its nearest member, which takes
 * over the number. Most ports toward the two are the same, whereas a gap in the numbers would change every table.
 */
function findHeirs({ old, graph, now }: Succession, landmarks: Uint32Array): Map<number, number> {
  const heirs = new Map<number, number>()
  if (componentCount(graph) === 1 && landmarks.every((landmark) => now[landmark] !== NONE)) return heirs
  const search = new Search(asUndirected(old.graph)).run(landmarks)
  const { origin, distance } = search
  const isBetter = (node: number, other: number): boolean =>
    distance[node] === distance[other] && degree(graph, now[node]) > degree(graph, now[other])
  // For each landmark, what is left of its cell in each component.
  const cells = new Map(
    Array.from(landmarks, (landmark) => [landmark, new Map<number, { size: number; best: number }>()]),
  )
  for (const node of search.nodes()) {
    if (now[node] === NONE) continue
    const [cell, component] = [cells.get(origin[node]), componentOf(graph, now[node])]
    const part = cell?.get(component) ?? { size: 0, best: node }
    if (part.size++ === 0) cell?.set(component, part)
    else if (isBetter(node, part.best)) part.best = node
  }
  landmarks.forEach((landmark, at) => {
    const [largest] = [...(cells.get(landmark)?.values() ?? [])].sort((a, b) => b.size - a.size)
    if (largest && largest.best !== landmark) heirs.set(at, now[largest.best])
  })
  return heirs
}
