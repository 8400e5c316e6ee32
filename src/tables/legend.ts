/** Which nodes the keys of entries stand for, where tables don't say. */
import { indexOfSorted } from "../base/arrays.js"
import { componentCount, type Graph } from "../graph/graph.js"

/** In component c, key k stands for `node[first[c] + k]`. */
export type Keys = {
  readonly first: Uint32Array
  readonly node: Uint32Array
  /** In a rebuild keys have gaps, so each node's is listed; they ascend within a component. */
  readonly key?: Uint32Array
  /** In a rebuild: what stands for the node in Linux routes. Otherwise that is its place in `node`. */
  readonly id?: Uint32Array
}

/** By kind of entry. */
export type Legend = Readonly<Record<string, Keys>>

/** The place in `node` of a component's key; -1 if it has none. */
export function placeOfKey({ first, node, key: keys }: Keys, component: number, key: number): number {
  if (keys) return indexOfSorted(keys, key, first[component], first[component + 1])
  return first[component] + key < node.length ? first[component] + key : -1
}

export const keysFit = (keys: Keys | null, graph: Graph): boolean =>
  keys?.node instanceof Uint32Array &&
  keys.first instanceof Uint32Array &&
  keys.first.length >= componentCount(graph) &&
  keys.first.every((first) => first <= keys.node.length) &&
  keys.node.every((node) => node < graph.nodeCount) &&
  [keys.key, keys.id].every(
    (list) => list === undefined || (list instanceof Uint32Array && list.length === keys.node.length),
  )
