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
      const all = new (elimination.diameterBound < 2 ** 32 ? Uint32Array : Float64Array)(LANES * graph.nodeCount)
      return (batch) => {
        const lanes = lanesOf(landmarks, batch)
        // Components come largest first, and mostly only the first have so many landmarks.
        const nodes = graph.componentStart[componentOf(graph, lanes[0][lanes[0].length - 1]) + 1]
        if (lanes.length < LANES) all.fill(0)
        for (let first = 0; first < lanes.length; first += found.lanes) {
          found.run(lanes.slice(first, first + found.lanes))
          copyLanes(found, nodes, all, first)
        }
        return ({ start, end }) =>
          start < nodes ? pieceOf(all.subarray(LANES * start, LANES * Math.min(end, nodes))) : undefined
      }
    },
  })

function copyLanes(
  { lanes, rankOf, rows, far }: DistanceRows,
  nodes: number,
  all: Uint32Array | Float64Array,
  first: number,
): void {
  for (let node = 0; node < nodes; node++) {
    for (let from = lanes * rankOf[node], end = from + lanes, to = LANES * node + first; from < end; from++) {
      all[to++] = rows[from] < far ? rows[from] : 0
    }
  }
}

function pieceOf(distances: Uint32Array | Float64Array): Piece {
  let farthest = 0
  for (let at = 0; at < distances.length; at++) if (distances[at] > farthest) farthest = distances[at]
  const width = widthFor(farthest)
  const view = new DataView(new ArrayBuffer(width * distances.length + 8))
  for (let at = 0; at < distances.length; at++) putDistance(view, width * at, distances[at], width)
  return { width, bytes: new Uint8Array(view.buffer) }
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
  const views = pieces.map((piece) => new DataView(widened(piece, width).buffer))
  const offsets = pieces.map((piece) => (piece.width === width ? piece.bytes.byteOffset : 0))
  const length = LANES * width
  return (node, out) => {
    const component = componentOf(graph, node)
    const count = first[component + 1] - first[component]
    out
      .varint(count)
      .byte(width)
      .reserve(count * width + length)
    const view = new DataView(out.buffer.buffer)
    for (let batch = 0, to = out.length; LANES * batch < count; batch++) {
      const source = views[batch]
      for (let from = offsets[batch] + length * (node - block.start), end = to + length; to < end; from += 4, to += 4) {
        view.setInt32(to, source.getInt32(from, true), true)
      }
    }
    out.length += count * width
    return count
  }
}

function widened({ width, bytes }: Piece, wanted: number): Uint8Array {
  if (width === wanted) return bytes
  const wide = new Uint8Array(Math.ceil(bytes.length / width) * wanted)
  for (let from = 0, to = 0; from < bytes.length; to += wanted - width) {
    for (const end = from + width; from < end; ) wide[to++] = bytes[from++]
  }
  return wide
}
