/** One sheet of a workbook as tab-separated text, with a line for each row. A formula gives the value that was saved with it. */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { limits, overLimit } from "../../graph/limits.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import { asCell, UTF8_MARK } from "../bytes/source.js"
import { Text } from "../bytes/text.js"
import { malformed, within } from "../faults.js"
import { type Element, xmlPieces } from "../syntax/xml.js"
import { type Shown, shownAs } from "./cell-formats.js"
import type { Member } from "./member.js"
import { columnOf, findMerges } from "./merges.js"

/** What the cells of all sheets refer to. */
export interface Lookups {
  readonly strings: ReadonlyArray<string>
  readonly styles: ReadonlyArray<Shown>
  readonly from1904: boolean
  /** The writer left all formulas to be worked out on opening, and saved 0 for each. */
  readonly hasPlaceholders: boolean
}

/** The formulas that were saved without a value, as libraries write them. */
export interface Unsaved {
  count: number
  /** Its cell. */
  first: string
}

/** A sheet has no more. */
const MOST_ROWS = 2 ** 20

async function* textOf(part: Member): Chunks {
  const bytes = part.open().chunks
  try {
    const { head, chunks } = await peek(bytes, 8)
    yield* new Text(head, "utf-8").decode(chunks)
  } finally {
    await bytes.return(undefined)
  }
}

/** Yields after each piece of the XML. */
export async function* scanPart(part: Member, root: string, close: (element: Element) => void): AsyncGenerator<void> {
  try {
    yield* xmlPieces(textOf(part), root, { open() {}, close, keepsSpace: ({ name }) => name === "t" })
  } catch (error) {
    throw within(part.name, error)
  }
}

/** Characters that XML can't hold are written as _x000D_, and so is the _ of a text that looks like that. */
const unescaped = (text: string): string =>
  text.replace(/_x(?!0000)([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))

/** Without the phonetic hints that may stand beside it. */
export const textIn = ({ name, parent, text }: Element): string =>
  name === "t" && parent?.name !== "rPh" ? unescaped(text) : ""

export async function* sheetText(
  sheet: Member,
  lookups: Lookups,
  unsaved: Unsaved,
  warn: (warning: string) => void,
): AsyncGenerator<Buffer> {
  const merges = await findMerges(textOf(sheet))
  let [lines, value, rows, column, width, isFormula] = ["", "", 0, -1, 0, false]
  let cells: Array<string | undefined> = []
  const close = (element: Element): void => {
    const { name, attributes, text } = element
    value += name === "v" ? text : textIn(element)
    isFormula ||= name === "f"
    if (name === "c") {
      const letters = /^[A-Z]{1,3}/.exec(attributes.r ?? "")?.[0]
      if (isFormula && lookups.hasPlaceholders && value === "0") value = ""
      column = letters ? columnOf(letters) : column + 1
      if (value !== "" && column >= limits.columns) throw overLimit("columns", limits.columns)
      // As in a CSV, the space around a cell is no part of it.
      const cell = value === "" ? "" : cellText(value, attributes, lookups).trim()
      if (cell !== "") cells[column] = asCell(cell, "\t")
      if (value === "" && isFormula && attributes.t !== "str" && unsaved.count++ === 0)
        unsaved.first = attributes.r ?? ""
      value = ""
      isFormula = false
    } else if (name === "row") {
      const number = Math.max(rows + 1, Math.min(Math.floor(Number(attributes.r)) || 0, MOST_ROWS))
      width = Math.max(width, cells.length)
      // A sheet leaves empty cells out, and a CSV does not.
      if (cells.length > 0) merges.fill(number, Object.assign(cells, { length: width }))
      if (cells.reduce((sum, cell) => sum + (cell?.length ?? 0), 0) > limits.lineBytes) throw tooLong()
      lines += `${"\n".repeat(number - rows - 1)}${cells.join("\t")}\n`
      rows = number
      column = -1
      cells = []
    }
    if (lines.length > limits.lineBytes) throw tooLong()
  }
  yield UTF8_MARK
  const { meter } = sheet.open()
  let given = 0
  for await (const _ of scanPart(sheet, "worksheet", close)) {
    // Shared texts and merged cells expand, as packing does.
    given += lines.length
    meter?.check(given, limits.unpackedBytes, "bytes")
    yield Buffer.from(lines)
    lines = ""
  }
  if (merges.repeated > 0) warn(`Repeated the value of a merged cell in ${counted(merges.repeated, "other cell")}.`)
}

const tooLong = (): Error => overLimit("bytes in a line", limits.lineBytes)

function cellText(
  value: string,
  { t: type = "n", s: style, r: place }: Element["attributes"],
  lookups: Lookups,
): string {
  if (type === "n") return shownAs(lookups.styles[Number(style ?? 0)] ?? "number", value.trim(), lookups.from1904)
  if (type === "b") return String(/1|true/.test(value))
  if (type === "d") return value.replace(/^T|T00:00:00(\.0+)?Z?$/, "").replace("T", " ")
  if (type !== "s") return type === "str" ? unescaped(value) : value
  const text = lookups.strings[Number(value)]
  if (text !== undefined) return text
  throw malformed(
    `The cell ${quote(place ?? "")} refers to a text that the workbook lacks.`,
    "Save the workbook again.",
  )
}
