/**
 * Checks a stored graph against every rule of `Graph`. A checksum shows only that a file is the one that its manifest
 * lists; searches and routers index these arrays unchecked, and would loop or overrun on wrong ones.
 */
import { NONE } from "../base/arrays.js"
import { arcsOf, type Direction } from "../graph/directions.js"
import type { Adjacency, Graph, Identities } from "../graph/graph.js"

const HEAVIEST_EDGE = 2 ** 50
/** Beyond any scale that a double needs. */
const MOST_DECIMALS = 400

/** What is wrong with it, if anything. It takes a pass over the arcs and a search in each direction. */
export function graphFault(graph: Graph): string | undefined {
  if (!hasShape(graph)) return "its arrays don't have the sizes of a graph"
  if (!namesAreSorted(graph)) return "its names are out of order"
  if (!arcsAreSound(graph)) return graph.directed ? "its arcs are malformed" : "its arcs don't pair into edges"
  if (graph.lasting !== undefined && !identitiesFit(graph, graph.lasting))
    return "its lasting numbers or ports are wrong"
  const connects = (direction: Direction): boolean => componentsAreRanges(graph, arcsOf(graph, direction))
  return connects("outward") && (!graph.directed || connects("inward")) ? undefined : "its components are wrong"
}

const sized = (array: unknown, type: typeof Uint32Array | typeof Float64Array, length: number): boolean =>
  array instanceof type && array.length === length

/** Whether `starts` cuts the numbers up to `total` into `count` runs. */
function isPartition(starts: Uint32Array, count: number, total: number): boolean {
  if (!sized(starts, Uint32Array, count + 1) || starts[0] !== 0 || starts[count] !== total) return false
  for (let at = 0; at < count; at++) if (starts[at] > starts[at + 1]) return false
  return true
}

function hasShape(graph: Graph | null): boolean {
  if (!(graph?.names?.bytes instanceof Uint8Array) || !(graph.componentStart instanceof Uint32Array)) return false
  const { nodeCount, edgeCount, names, componentStart, coordinates, decimals, directed, grain = 1 } = graph
  const arcs = directed ? edgeCount : 2 * edgeCount
  return (
    [nodeCount, edgeCount, decimals, grain].every(Number.isInteger) &&
    grain > 0 &&
    nodeCount > 0 &&
    Math.abs(decimals) <= MOST_DECIMALS &&
    isPartition(graph.firstArc, nodeCount, arcs) &&
    sized(graph.head, Uint32Array, arcs) &&
    sized(graph.reversePort, Uint32Array, directed ? 0 : arcs) &&
    sized(graph.weight, Float64Array, arcs) &&
    isPartition(componentStart, componentStart.length - 1, nodeCount) &&
    isPartition(names.start, nodeCount, names.bytes.length) &&
    sized(names.sorted, Uint32Array, nodeCount) &&
    (sized(coordinates, Float64Array, 0) || sized(coordinates, Float64Array, 2 * nodeCount))
  )
}

/** Strictly ascending names are distinct, so `sorted` is then a permutation too. */
function namesAreSorted({ nodeCount, names: { bytes, start, sorted } }: Graph): boolean {
  for (let at = 0; at < nodeCount; at++) {
    if (sorted[at] >= nodeCount) return false
    if (at === 0) continue
    const before = start[sorted[at - 1]]
    const from = start[sorted[at]]
    const length = start[sorted[at] + 1] - from
    let order = length - (start[sorted[at - 1] + 1] - before)
    for (let byte = 0; order === 0 && byte < length; byte++) order = bytes[from + byte] - bytes[before + byte]
    if (order <= 0) return false
  }
  return true
}

function arcsAreSound({ nodeCount, firstArc, head, weight, reversePort, uniform, directed }: Graph): boolean {
  for (let node = 0; node < nodeCount; node++) {
    for (let arc = firstArc[node], previous = -1; arc < firstArc[node + 1]; previous = head[arc++]) {
      const other = head[arc]
      if (other <= previous || other === node || other >= nodeCount) return false
      if (!Number.isInteger(weight[arc]) || weight[arc] < 1 || weight[arc] > HEAVIEST_EDGE) return false
      if (uniform && weight[arc] !== weight[0]) return false
      if (directed) continue
      const back = firstArc[other] + reversePort[arc]
      if (back >= firstArc[other + 1] || head[back] !== node || weight[back] !== weight[arc]) return false
    }
  }
  return true
}

/** A search from each component's first node must reach exactly its range, and none may be larger than the one before. */
function componentsAreRanges({ nodeCount, componentStart }: Graph, { firstArc, head }: Adjacency): boolean {
  const seen = new Uint8Array(nodeCount)
  const queue = new Uint32Array(nodeCount)
  for (let component = 1, largest = nodeCount; component < componentStart.length; component++) {
    const start = componentStart[component - 1]
    const end = componentStart[component]
    if (end === start || end - start > largest) return false
    largest = end - start
    let reached = start
    queue[reached++] = start
    seen[start] = 1
    for (let next = start; next < reached; next++) {
      for (let arc = firstArc[queue[next]]; arc < firstArc[queue[next] + 1]; arc++) {
        if (head[arc] >= end) return false
        if (seen[head[arc]] === 0) queue[reached++] = head[arc]
        seen[head[arc]] = 1
      }
    }
    if (reached !== end) return false
  }
  return true
}

/** Numbers are distinct, and every arc has one port at its tail. */
function identitiesFit({ nodeCount, firstArc }: Graph, lasting: Identities | null): boolean {
  if (!(lasting?.arc instanceof Uint32Array)) return false
  const { number, byNumber, nextNumber, firstPort, arc: arcs } = lasting
  const shaped =
    sized(number, Uint32Array, nodeCount) &&
    sized(byNumber, Uint32Array, nodeCount) &&
    isPartition(firstPort, nodeCount, arcs.length) &&
    Number.isInteger(nextNumber) &&
    nextNumber < NONE
  if (!shaped) return false
  const hasPort = new Uint8Array(firstArc[nodeCount])
  for (let node = 0; node < nodeCount; node++) {
    if (!(number[byNumber[node]] < (node + 1 < nodeCount ? number[byNumber[node + 1]] : nextNumber))) return false
    for (let port = firstPort[node]; port < firstPort[node + 1]; port++) {
      const arc = arcs[port]
      if (arc !== NONE && (arc < firstArc[node] || arc >= firstArc[node + 1] || hasPort[arc]++ > 0)) return false
    }
  }
  return !hasPort.includes(0)
}
