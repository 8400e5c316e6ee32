/** Every node's distance to every top-level landmark of its component, by sweeps, already in the bytes of a sketch. */
import { componentOf, type Graph } from "../../graph/graph.js"
import { type DistanceRows, distanceRows } from "../../metric/search/distance-rows.js"
import type { Landmarks } from "../../metric/search/landmarks.js"
import { LANES } from "../../metric/search/port-planes.js"
import type { Block } from "../../pipeline/blocks.js"
import { type Scattered, type Stage, scatter } from "../../pipeline/stage.js"
import type { ByteWriter } from "../../tables/codecs/bytes.js"
import { batchCount, elimination, lanesOf } from "../parts/port-rows.js"

/** One block's distances to a batch of landmarks: for each node, `LANES` of them at `width` bytes. */
type Piece = { readonly width: number; readonly bytes: Uint8Array }

export type TopDistances = Scattered<Piece>

export function widthFor(distance: number): number {
  let width = 1
  while (256 ** width <= distance) width++
  return width
}

/** Writes `width` bytes, lowest first, and may overwrite up to three more. */
export function putDistance(view: DataView, position: number, distance: number, width: number): void {
  view.setUint32(position, distance, true)
  if (width > 4) view.setUint32(position + 4, distance / 2 ** 32, true)
}

export const topDistances = (landmarks: Stage<Landmarks>): Stage<TopDistances> =>
  scatter({
    name: "top level distances",
    version: 2,
    inputs: { landmarks, elimination },
    shards: ({ inputs }) => batchCount(inputs.landmarks),
    run({ graph, inputs: { landmarks, elimination } }) {
      const found = distanceRows(graph, elimination, "inward")
      const most = widthFor(elimination.diameterBound)
      const all = new Uint8Array(LANES * most * graph.nodeCount + 4)
      return (batch) => {
        const lanes = lanesOf(landmarks, batch)
        // Components come largest first, and mostly only the first have so many landmarks.
        const nodes = graph.componentStart[componentOf(graph, lanes[0][lanes[0].length - 1]) + 1]
        const farthest = new Float64Array(nodes)
        if (lanes.length < LANES) all.fill(0)
        for (let first = 0; first < lanes.length; first += found.lanes) {
          found.run(lanes.slice(first, first + found.lanes))
          packLanes(found, { width: most, bytes: all }, first, farthest)
        }
        return ({ start, end }) => {
          if (start >= nodes) return undefined
          const bytes = all.subarray(LANES * most * start, LANES * most * Math.min(end, nodes))
          return atWidth(
            { width: most, bytes },
            widthFor(farthest.subarray(start, end).reduce((a, b) => Math.max(a, b))),
          )
        }
      }
    },
  })

/** Puts a run's distances in the lanes from `first` on, and raises each node's `farthest` to them. */
function packLanes(
  { lanes, rankOf, rows, far }: DistanceRows,
  { width, bytes }: Piece,
  first: number,
  farthest: Float64Array,
): void {
  const view = new DataView(bytes.buffer)
  for (let node = 0; node < farthest.length; node++) {
    let largest = farthest[node]
    const end = width * (LANES * node + first + lanes)
    const after = view.getUint32(end, true)
    for (let from = lanes * rankOf[node], to = end - width * lanes; to < end; from++, to += width) {
      const distance = rows[from] < far ? rows[from] : 0
      if (distance > largest) largest = distance
      putDistance(view, to, distance, width)
    }
    view.setUint32(end, after, true)
    farthest[node] = largest
  }
}

/** Writes the top level's bunch and distances for each node of a block, and returns how many they are. */
export function topWriter(
  graph: Graph,
  { first }: Landmarks,
  all: TopDistances,
  block: Block,
): (node: number, out: ByteWriter) => number {
  const pieces = all.at(block)
  const width = Math.max(...pieces.map((piece) => piece.width))
  const batches = pieces
    .map((piece) => atWidth(piece, width).bytes)
    .map((bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4))
  const words = (LANES * width) / 4
  const row = new Int32Array(words * batches.length)
  return (node, out) => {
    const component = componentOf(graph, node)
    const count = first[component + 1] - first[component]
    for (let batch = 0, to = 0; LANES * batch < count; batch++) {
      const source = batches[batch]
      for (let from = words * (node - block.start), end = to + words; to < end; ) row[to++] = source[from++]
    }
    out
      .varint(count)
      .byte(width)
      .raw(new Uint8Array(row.buffer, 0, count * width))
    return count
  }
}

function atWidth(piece: Piece, width: number): Piece {
  if (piece.width === width) return piece
  const bytes = new Uint8Array((piece.bytes.length / piece.width) * width)
  const common = Math.min(width, piece.width)
  for (let from = 0, to = 0; to < bytes.length; from += piece.width, to += width) {
    for (let at = 0; at < common; at++) bytes[to + at] = piece.bytes[from + at]
  }
  return { width, bytes }
}
