/** Shortest-path trees of a row of lanes over an elimination. `../sweep.ts` explains it and fills the arrays. */
import { allocateRows, FAR, fill, improve, LANES, lower, rowAt, set, tight, untouched } from "./lanes"
import { createQueue, dequeue, enqueue, isEmpty } from "./queue"

/** The graph, with ranks as heads. */
export let firstArc = new StaticArray<u32>(0)
export let head = new StaticArray<u32>(0)
export let weight = new StaticArray<Distance>(0)
export let rankOf = new StaticArray<u32>(0)
/** The elimination's links, by rank. A search climbs them at one weight, and the sweep comes down at the other. */
export let firstUp = new StaticArray<u32>(0)
export let upHead = new StaticArray<u32>(0)
export let upWeight = new StaticArray<Distance>(0)
export let downWeight = new StaticArray<Distance>(0)
export let planes = new StaticArray<u32>(0)
export let rows: usize = 0

let nodeCount: u32 = 0

export function prepareSweep(nodes: u32, upArcs: u32, directed: bool): void {
  nodeCount = nodes
  rankOf = untouched<u32>(nodes)
  firstUp = untouched<u32>(nodes + 1)
  upHead = untouched<u32>(upArcs)
  upWeight = untouched<Distance>(upArcs)
  downWeight = directed ? untouched<Distance>(upArcs) : upWeight
  rows = allocateRows(nodes)
  createQueue(nodes)
}

export function preparePorts(arcs: u32, planeCount: u32): void {
  firstArc = untouched<u32>(nodeCount + 1)
  head = untouched<u32>(arcs)
  weight = untouched<Distance>(arcs)
  planes = untouched<u32>(planeCount + 1)
}

function row(rank: u32): usize {
  return rowAt(rows, rank)
}

export function clearSources(): void {
  for (let rank: u32 = 0; rank < nodeCount; rank++) fill(row(rank), FAR)
}

export function addSource(node: u32, lane: i32, distance: Distance): void {
  set(row(rankOf[node]), lane, distance)
  enqueue(rankOf[node], distance)
}

export function sweep(coreSize: u32): void {
  searchCore()
  for (let rank = coreSize; rank < nodeCount; rank++) {
    for (let arc = firstUp[rank], end = firstUp[rank + 1]; arc < end; arc++)
      lower(row(rank), row(upHead[arc]), downWeight[arc])
  }
}

function searchCore(): void {
  while (!isEmpty()) {
    const rank = dequeue()
    for (let arc = firstUp[rank], end = firstUp[rank + 1]; arc < end; arc++) {
      const smallest = improve(row(upHead[arc]), row(rank), upWeight[arc])
      if (smallest < FAR) enqueue(upHead[arc], smallest)
    }
  }
}

/** A node's port is its first arc along which the distance falls by the arc's whole weight. */
export function addPorts(firstBit: u32): void {
  for (let node: u32 = 0, firstPlane: u32 = 0; node < nodeCount; node++) {
    const first = firstArc[node]
    const degree = firstArc[node + 1] - first
    if (degree < 2) continue
    const own = row(rankOf[node])
    // Most nodes have one plane or two, which are gathered here without a branch.
    let low: u32 = 0
    let second: u32 = 0
    for (let port: u32 = 0, open: u32 = (1 << LANES) - 1; port < degree; port++) {
      const found = open & tight(own, row(head[first + port]), weight[first + port])
      open ^= found
      low |= found & -(port & 1)
      second |= found & -((port >> 1) & 1)
      for (let rest = port & ~3; rest !== 0; rest &= rest - 1) planes[firstPlane + ctz(rest)] |= found << firstBit
    }
    planes[firstPlane] |= low << firstBit
    planes[firstPlane + 1] |= second << firstBit
    firstPlane += 32 - clz(degree - 1)
  }
}

/** In place of planes, a word for each arc: the lanes in which the distance falls by the arc's whole weight. */
export function addTies(firstBit: u32): void {
  for (let node: u32 = 0; node < nodeCount; node++) {
    const own = row(rankOf[node])
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++)
      planes[arc] |= tight(own, row(head[arc]), weight[arc]) << firstBit
  }
}
