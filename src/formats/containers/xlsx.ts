/** One sheet of a workbook as tab-separated text, with a line for each row. A formula gives the value that was saved with it. */
import { posix } from "node:path"
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import type { Packed } from "../bytes/source.js"
import { Text } from "../bytes/text.js"
import { within } from "../faults.js"
import { type Element, xmlPieces } from "../syntax/xml.js"
import { chooseMember } from "./choice.js"

/** The archive that a workbook is. */
export interface Zip {
  has(name: string): boolean
  open(name: string): Packed
}

/** A sheet has no more. */
const MOST_ROWS = 2 ** 20

/** Yields after each piece of the XML. */
async function* scan(part: Packed, root: string, close: (element: Element) => void): AsyncGenerator<void> {
  try {
    yield* xmlPieces(new Text(Buffer.alloc(0), "utf-8").decode(part.chunks), root, { open() {}, close })
  } catch (error) {
    throw within(part.name, error)
  }
}

async function drain(pieces: AsyncGenerator<void>, enough = (): boolean => false): Promise<void> {
  for await (const _ of pieces) if (enough()) return
}

export async function openSheet(zip: Zip, wanted: string | undefined): Promise<Packed> {
  const targets = new Map<string | undefined, string>()
  await drain(
    scan(zip.open("xl/_rels/workbook.xml.rels"), "Relationships", ({ attributes: { Id, Target } }) => {
      if (Target) targets.set(Id, posix.resolve("/xl", Target).slice(1))
    }),
  )
  const sheets = new Map<string, string>()
  await drain(
    scan(zip.open("xl/workbook.xml"), "workbook", ({ name, attributes }) => {
      const path = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1])
      const isShown = attributes.state === undefined || attributes.state === "visible" || attributes.name === wanted
      if (name === "sheet" && isShown && path?.includes("worksheets/")) sheets.set(attributes.name ?? "", path)
    }),
  )
  const filled: string[] = []
  for (const [name, path] of sheets) {
    let hasValue = false
    const look = (element: Element): void => {
      hasValue ||= element.name === "v" || element.name === "t"
    }
    await drain(scan(zip.open(path), "worksheet", look), () => hasValue)
    if (hasValue) filled.push(name)
  }
  const member = wanted === undefined && filled.length === 1 ? filled[0] : chooseMember(filled, wanted, "workbook")
  const strings = await sharedStrings(zip)
  const sheet = zip.open(sheets.get(member) as string)
  return { name: member, member, format: "tsv", meter: sheet.meter, chunks: asText(sheet, strings) }
}

/** Without the phonetic hints that may stand beside it. */
const textIn = ({ name, parent, text }: Element): string => (name === "t" && parent?.name !== "rPh" ? text : "")

async function sharedStrings(zip: Zip): Promise<string[]> {
  const strings: string[] = []
  if (!zip.has("xl/sharedStrings.xml")) return strings
  let text = ""
  await drain(
    scan(zip.open("xl/sharedStrings.xml"), "sst", (element) => {
      text += textIn(element)
      if (element.name !== "si") return
      if (strings.push(text) > limits.jsonMembers) throw overLimit("texts in a workbook", limits.jsonMembers)
      text = ""
    }),
  )
  return strings
}

async function* asText(sheet: Packed, strings: ReadonlyArray<string>): Chunks {
  let [lines, value, rows] = ["", "", 0]
  let cells: string[] = []
  const close = (element: Element): void => {
    const { name, attributes, text } = element
    value += name === "v" ? text : textIn(element)
    if (name === "c") {
      const letters = /^[A-Z]{1,3}/.exec(attributes.r ?? "")?.[0]
      const column = letters
        ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
        : cells.length
      if (value !== "") cells[column] = cellText(value, attributes.t, strings)
      else if (!letters) cells.push("")
      value = ""
    } else if (name === "row") {
      const number = Math.max(rows + 1, Math.min(Number(attributes.r) || 0, MOST_ROWS))
      lines += `${"\n".repeat(number - rows - 1)}${cells.join("\t")}\n`
      rows = number
      cells = []
    }
    if (lines.length > limits.lineBytes) throw overLimit("bytes in a line", limits.lineBytes)
  }
  for await (const _ of scan(sheet, "worksheet", close)) {
    yield Buffer.from(lines)
    lines = ""
  }
}

function cellText(value: string, type = "n", strings: ReadonlyArray<string>): string {
  // A workbook stores 4.1 as 4.0999999999999996, and shows 15 digits.
  if (type === "n") return /^\d+$/.test(value) ? value : String(Number(Number(value).toPrecision(15)))
  const text = type === "s" ? (strings[Number(value)] ?? "") : type === "b" ? String(value === "1") : value
  return /["\t\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
