/** A list of nodes or terminals. It is small enough to hold, and may be read before its graph. */
import { peek } from "../bytes/chunks.js"
import { inFile } from "../bytes/source.js"
import type { Place } from "../faults.js"
import { filledWidth, most, type Row, SAMPLE_ROWS } from "../records/heading.js"
import { findDelimiter, sampleLines, spacedCells } from "../syntax/delimiter.js"
import type { Row as Cells, Column } from "../writers/tidy.js"
import { type ListOptions, readList } from "./list.js"
import { type ListKind, ListTable } from "./table.js"

const SAMPLE_BYTES = 1 << 16

type Line = { readonly cells: Cells; readonly place: Place }

export interface WholeList {
  readonly isEmpty: boolean
  /** Hands the rows to one kind of list, and adds to the warnings. Errors name the file and the place. */
  replay(kind: ListKind, warnings: string[]): void
}

export async function readWholeList(
  path: string,
  positions: ReadonlyArray<string>,
  options: ListOptions,
): Promise<WholeList> {
  const lines: Line[] = []
  let typed: ReadonlyArray<Column> | undefined
  let uncut: string[] = []
  const found = await readList(path, options, {
    positions,
    async delimiter(text) {
      const { head, chunks } = await peek(text, Infinity)
      uncut = head.toString().split("\n")
      const { rows } = sampleLines({ text: head.toString("utf8", 0, SAMPLE_BYTES), complete: true })
      return { delimiter: findDelimiter(rows, true) ?? ",", chunks }
    },
    columns(columns) {
      typed = columns
    },
    needs: () => true,
    row: (cells, place) => void lines.push({ cells, place }),
    width: () => 1,
    drain: async () => {},
  })
  return {
    isEmpty: !typed && lines.every(({ cells }) => filledWidth(cells as Row) === 0),
    replay(kind, warnings) {
      warnings.push(...found.warnings)
      const table = new ListTable(kind, warnings)
      try {
        if (typed) table.columns(typed)
        for (const { cells, place } of typed ? lines : recut(lines, uncut, kind)) table.row(cells, place)
        table.end()
      } catch (error) {
        throw inFile(path, error)
      }
    },
  }
}

/** Only the graph tells whether a comma or a space parts cells, or is part of a name. */
function recut(lines: ReadonlyArray<Line>, uncut: ReadonlyArray<string>, kind: ListKind): ReadonlyArray<Line> {
  const wholeOf = ({ place }: Line): string => uncut[Number(place) - 1]?.trim() ?? ""
  const sample = lines.slice(0, SAMPLE_ROWS).filter((line) => /^[^#%]/.test(wholeOf(line)))
  const isOne = (line: Line): boolean => line.cells.length === 1
  const isSpaced = (line: Line): boolean =>
    isOne(line) && !kind.isNode(line.cells[0] as string) && spacedCells(wholeOf(line)).some(kind.isNode)
  if (most(sample.slice(1), isSpaced) && !sample.some((line) => kind.isNode(wholeOf(line))))
    return lines.map((line) => ({ ...line, cells: spacedCells(wholeOf(line)) }))
  const isBare = (line: Line): boolean => isOne(line) || kind.isNode(wholeOf(line))
  const hasTable = sample.some((line) => !isBare(line) && kind.isHeader(line.cells as Row))
  if (hasTable || !most(sample, isBare)) return lines
  return lines.map((line) => (isOne(line) ? line : { ...line, cells: [wholeOf(line)] }))
}
