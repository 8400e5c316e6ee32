import { quote } from "../../base/errors.js"
import type { Reading } from "../reading.js"
import type { Line } from "../syntax/lines.js"
import type { ColumnRoles } from "./columns.js"
import { looksNumeric, type Row } from "./heading.js"

const [HASH, PERCENT] = Buffer.from("#%")
const MOST_KEPT = 1000
const LONGEST = 1000

/** Lines that were dropped as comments. A name such as "#red" makes an edge look like one. */
export class Dropped {
  private readonly comments: Array<{ readonly row: Row; readonly line: number; readonly amongEdges: boolean }> = []

  constructor(private readonly reading: Reading) {}

  private get isFull(): boolean {
    return this.comments.length >= MOST_KEPT
  }

  /** Whether the line is blank or a comment. */
  takes(line: Line): boolean {
    const { first } = line
    if (first !== HASH && first !== PERCENT) return first < 0
    if (!this.isFull) this.add(line.rest().slice(0, LONGEST).split(/\s+/), line.number)
    return true
  }

  add(row: Row, line: number, amongEdges = this.reading.builder.edgeCount > 0): void {
    if (!this.isFull) this.comments.push({ row, line, amongEdges })
  }

  /** Without columns, an edge is whatever ends in a dictionary. */
  finish(columns?: ColumnRoles): void {
    const { names } = this.reading.builder
    const isNode = (name: string): boolean => names.keyOf(name) !== undefined
    const suspects = this.comments.filter(({ row, amongEdges }) => {
      if (!columns) return row[0].length > 1 && /\{.*\}$/.test(row.join(" "))
      const { source, target, weight, width } = columns
      const cells = [row[0].replace(/^[#%]\s*/, ""), ...row.slice(1)].slice(row[0].length === 1 ? 1 : 0)
      if (cells.length !== width || (weight >= 0 && !looksNumeric(cells[weight]))) return false
      // A mark and a space are how edges are switched off, but also how counts are given at the top.
      if (/^[#%](\s|$)/.test(row[0])) return amongEdges && isNode(cells[source]) && isNode(cells[target])
      return (
        !/^[#%]{2}|[:=]$/.test(row[0]) && (isNode(row[source]) || isNode(cells[target]) || (weight >= 0 && amongEdges))
      )
    })
    if (suspects.length === 0) return
    const [{ row, line }] = suspects
    const others =
      suspects.length > 1 ? `, and ${this.isFull ? "at least " : ""}${suspects.length - 1} more like it` : ""
    this.reading.warn(
      `Skipped line ${line}, ${quote(row.join(" "))}, as a comment${others}, but it looks like an edge. If it is one, write the file as CSV.`,
    )
  }
}
