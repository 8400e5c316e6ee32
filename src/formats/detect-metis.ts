import type { Sample } from "./reading.js"
import { words } from "./syntax/delimiter.js"

const ROWS = 2000

/** From the header's fmt and ncon: how many numbers of a row describe the node, and how many each neighbour has. */
export function rowShape(fmt = "", ncon = ""): { skip: number; step: number } | undefined {
  if (!/^[01]{0,3}$/.test(fmt) || !/^\d{0,4}$/.test(ncon)) return undefined
  const [size, nodeWeights, edgeWeights] = [...fmt.padStart(3, "0")].map(Number)
  return { skip: size + nodeWeights * (Number(ncon) || 1), step: 1 + edgeWeights }
}

/**
 * METIS has no mark, and a METIS file of a cycle has the very shape of an edge list. What gives it away is symmetry:
 * if row u lists v, then row v lists u. Rows that could be an edge list must be symmetric throughout.
 */
export function looksLikeMetis({ text, complete }: Sample, firstRow: string): boolean {
  const header = words(firstRow)
  const shape = /^\d+(\s+\d+){1,3}$/.test(firstRow) && rowShape(header[2], header[3])
  if (!shape || text.trimStart().startsWith("#")) return false
  const [nodes, edges] = header.map(Number)
  const lines = text.split("\n", ROWS).filter((line) => !/^\s*%/.test(line))
  const whole = complete && lines.length < ROWS - 100
  const rows = lines.slice(lines.findIndex((line) => line.trim() !== "") + 1).map(words)
  const neighbors = rows.map((row) => new Set(row.filter((_, at) => isNeighbor(at, shape)).map(Number)))
  let [arcs, confirmed, refuted] = [0, 0, 0]
  for (const [row, others] of neighbors.entries()) {
    for (const other of others) {
      if (!Number.isInteger(other) || other < 1 || other > nodes || row >= nodes) return false
      arcs++
      if (other !== row + 1 && neighbors[other - 1]?.has(row + 1)) confirmed++
      else if (other < rows.length) refuted++
    }
  }
  const widths = new Set(rows.map((row) => row.length).filter((width) => width > 0))
  if (widths.size > 1 || !(widths.has(2) || widths.has(3)))
    return arcs > 0 ? confirmed >= refuted : edges === 0 && rows.length > nodes && nodes > 1
  return refuted === 0 && confirmed > 0 && (confirmed > 20 || !whole || arcs === 2 * edges)
}

const isNeighbor = (field: number, { skip, step }: { skip: number; step: number }): boolean =>
  field >= skip && (field - skip) % step === 0
