/** Merged cells. A sheet stores their value in the first alone, and lists them only after all its rows. */
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { malformed } from "../faults.js"

/** Rows count from 1, and columns from 0. */
interface Merge {
  readonly top: number
  readonly bottom: number
  readonly left: number
  readonly right: number
  value?: string | undefined
}

const MERGE =
  /<(?:[\w.-]{1,40}:)?mergeCell\s[^<>]{0,200}?ref\s*=\s*["']\$?([A-Z]{1,3})\$?(\d{1,7}):\$?([A-Z]{1,3})\$?(\d{1,7})["']/g
/** No match is longer. */
const OVERLAP = 400

export const columnOf = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1

/** A search of the text, which takes a small share of the time that parsing it does. */
export async function findMerges(xml: Chunks): Promise<Merges> {
  const found: Merge[] = []
  let rest = ""
  for await (const chunk of xml) {
    const text = rest + chunk.toString("latin1")
    let end = 0
    for (const match of text.includes("mergeCell") ? text.matchAll(MERGE) : []) {
      const [whole, left, top, right, bottom] = match
      found.push({ top: Number(top), bottom: Number(bottom), left: columnOf(left), right: columnOf(right) })
      end = match.index + whole.length
    }
    if (found.length > limits.jsonMembers) throw overLimit("merged cells", limits.jsonMembers)
    rest = text.slice(Math.max(end, text.length - OVERLAP))
  }
  return new Merges(found.sort((first, second) => second.top - first.top))
}

export class Merges {
  /** How many cells got a value that the sheet stores in another. */
  repeated = 0
  private active: Merge[] = []

  /** The last is the first to start. */
  constructor(private readonly waiting: Merge[]) {}

  /** Gives the cells of a row the values that they show. The rows that hold anything come in order. */
  fill(row: number, cells: Array<string | undefined>): void {
    while ((this.waiting.at(-1)?.top ?? Infinity) <= row) {
      const merge = this.waiting.pop() as Merge
      if (merge.top === row) this.active.push({ ...merge, value: cells[merge.left] })
    }
    if (this.active.length === 0) return
    this.active = this.active.filter(({ bottom }) => bottom >= row)
    // A title or a note that is alone in its row stays one cell, however many it spans.
    const isAlone = cells.filter(Boolean).length === 1
    const isTitle = ({ left, right }: Merge): boolean => isAlone && right > left && Boolean(cells[left])
    if (this.active.some(isTitle) && this.active.every(({ top }) => top === row)) return
    let filled = 0
    for (const { left, right, value } of this.active) {
      const end = Math.min(right + 1, cells.length)
      filled += Math.max(1, end - left)
      if (filled > cells.length + limits.columns) throw malformed("Merged cells overlap.", "Save the workbook again.")
      for (let column = left; column < end; column++) {
        if (value !== undefined && cells[column] === undefined) this.repeated++
        cells[column] = value
      }
    }
  }
}
