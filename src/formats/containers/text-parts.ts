/** Joins parts of text into one table in UTF-8: with one heading, the columns in one order, and those of the partitions last. */
import { PassThrough } from "node:stream"
import { InputError, listed } from "../../base/errors.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import { asCell, differentColumns, isParquet, type Partition, UTF8_MARK } from "../bytes/source.js"
import { Text } from "../bytes/text.js"
import { malformed, within } from "../faults.js"
import { findEnds } from "../records/end-names.js"
import { filledWidth, findHeader, type Row } from "../records/heading.js"
import { startsTable } from "../records/second-table.js"
import { weightRank } from "../records/weight-choice.js"
import { wordsOf } from "../records/words.js"
import { refuseBinaryStrangers } from "../strangers.js"
import { cells, findDelimiter, sampleLines, words } from "../syntax/delimiter.js"
import { wholeLines } from "../syntax/lines.js"
import { scanRows } from "../syntax/rows.js"
import type { Bare } from "./layers.js"
import type { Request } from "./member.js"

export interface TextPart {
  readonly name: string
  readonly partition: Partition
  /** `counts` as progress, unlike a first look. */
  open(counts: boolean): Promise<Bare>
}

type Context = Pick<Request<unknown>, "options" | "warn">

interface Opened {
  readonly text: Text
  readonly chunks: Chunks
  /** The first that are neither blank nor comments. */
  readonly lines: ReadonlyArray<string>
  readonly firstLine: number
}

interface Layout {
  readonly isJson: boolean
  readonly delimiter: string
  readonly heading: Row | undefined
  /** The partitions' columns that the parts lack. */
  readonly added: ReadonlyArray<string>
}

const LF = 0x0a
const SAMPLE_BYTES = 2 ** 16
/** Enough to tell a heading by, though the first parts may have few rows or none. */
const SAMPLE = { lines: 20, parts: 50 }
/** One name of each well-known pair of ends, to find the other among the partitions. */
const ENDS = ["source", "target", "from", "to", "u", "v", "node1", "node2", "from_node_id", "to_node_id"]

/** Yields each part's name, and then its text, in which every line keeps its number. */
export async function* joinTexts(parts: ReadonlyArray<TextPart>, context: Context): AsyncGenerator<Buffer | string> {
  const layout = await layoutOf(parts, context)
  const warnings = new Set<string>()
  let hasHeading = false
  yield UTF8_MARK
  for (const part of parts) {
    yield part.name
    try {
      const opened = await openText(part, true, context)
      let last = LF
      for await (const chunk of fitted(opened, part.partition, layout, hasHeading, context)) {
        last = chunk.at(-1) ?? last
        yield chunk
      }
      if (last !== LF) yield Buffer.of(LF)
      hasHeading ||= opened.lines.length > 0
      if (warnings.size === 0) for (const warning of opened.text.warnings) warnings.add(warning)
    } catch (error) {
      throw within(part.name, error)
    }
  }
  for (const warning of warnings) context.warn(warning)
}

async function openText(part: TextPart, counts: boolean, { options }: Context): Promise<Opened> {
  const bare = await part.open(counts)
  if (isParquet(bare.head))
    throw malformed("This part is Parquet, and the first is text.", "Keep one table's parts together.")
  refuseBinaryStrangers(bare.head)
  const text = new Text(bare.head, options.encoding)
  const { head, complete, chunks } = await peek(text.decode(bare.chunks), SAMPLE_BYTES)
  const end = complete ? head.length : head.lastIndexOf(LF, SAMPLE_BYTES) + 1 || SAMPLE_BYTES
  const { rows, firstLine } = sampleLines({ text: head.toString("utf8", 0, end), complete })
  // A heading that starts with an empty cell loses it in the sample, if tabs part the cells.
  const first = head.toString("utf8", 0, end).split("\n", firstLine).at(-1) ?? ""
  return { text, chunks, lines: rows.length > 0 ? [first, ...rows.slice(1)] : [], firstLine }
}

const split = (line: string, delimiter: string): Row =>
  delimiter === " " ? words(line.replaceAll('"', "")) : cells(line, delimiter)

async function layoutOf(parts: ReadonlyArray<TextPart>, context: Context): Promise<Layout> {
  const lines: string[] = []
  for (const part of parts.slice(0, SAMPLE.parts)) {
    const opened = await openText(part, false, context).catch((error) => Promise.reject(within(part.name, error)))
    // A part that starts in another way may have its columns in another order.
    if (lines.length < 2 || opened.lines[0] === lines[0]) lines.push(...opened.lines.slice(Number(lines.length > 0)))
    if (lines.length >= SAMPLE.lines) break
  }
  const { partition } = parts[0]
  const keys = [...partition.keys()]
  const isJson = /^\s*\{\s*"/.test(lines[0] ?? "")
  if (isJson || lines.length === 0) return { isJson, delimiter: ",", heading: undefined, added: keys }
  const delimiter = findDelimiter(lines, true) ?? (words(lines[0]).length > 1 ? " " : ",")
  const rows = lines.map((line) => split(line, delimiter))
  const added = keys.filter((key) => !rows[0].includes(key))
  if (startsWithHeading(rows, added, partition, context)) return { isJson, delimiter, heading: rows[0], added }
  const message = `The parts have no heading, so the partitions' values of ${listed(keys)} are not read.`
  const remedy = "Write the parts with a heading, as Spark does with header=true, or as Parquet."
  const isNeeded = (key: string): boolean => weightRank(key) > 1 || ENDS.some((end) => findEnds([key, end]).length > 0)
  if (keys.some(isNeeded)) throw new InputError({ message, remedy })
  if (keys.length > 0) context.warn(`${message} ${remedy}`)
  return { isJson, delimiter, heading: undefined, added: [] }
}

function startsWithHeading(rows: ReadonlyArray<Row>, added: Row, partition: Partition, { options }: Context): boolean {
  if (findHeader(rows, options)?.row === 0) return true
  if (rows[0].length === 1 && /^(id|name|node|vertex)+$/.test(wordsOf(rows[0][0]).join(""))) return true
  // "dst" alone is no heading, but it is beside a partition "src".
  const values = added.map((key) => partition.get(key) ?? "")
  const widened = findHeader(
    rows.map((row, at) => [...row, ...(at === 0 ? added : values)]),
    options,
  )
  return widened?.row === 0 && widened.certain
}

function fitted(part: Opened, partition: Partition, layout: Layout, hasHeading: boolean, context: Context): Chunks {
  const { isJson, delimiter, heading, added } = layout
  if (isJson && added.length > 0) return withMembers(part.chunks, partition)
  if (!heading || part.lines.length === 0) return part.chunks
  const rows = part.lines.map((line) => split(line, delimiter))
  const places = heading.map((name, at) => (rows[0][at] === name ? at : rows[0].indexOf(name)))
  const isHeaded = rows[0].length === heading.length && !places.includes(-1)
  // A file that was cut into pieces has its heading in the first alone.
  if (
    !isHeaded &&
    (rows[0].some((cell) => cell && heading.includes(cell)) ||
      startsTable(rows[0], [], () => false) ||
      findHeader(rows, context.options)?.row === 0)
  ) {
    throw differentColumns(heading, rows[0])
  }
  const headingLine = isHeaded ? part.firstLine : 0
  const isInOrder = !isHeaded || places.every((place, at) => place === at)
  if (isInOrder && added.length === 0) return hasHeading && isHeaded ? blanked(part.chunks, headingLine) : part.chunks
  const values = added.map((key) => partition.get(key) ?? "")
  return rewritten(part.chunks, delimiter, (row, line) => {
    if (line === headingLine) return hasHeading ? [] : [...row, ...added]
    if (line < headingLine || filledWidth(row) === 0 || /^[#%]+(\s|$)/.test(row[0])) return row
    const own = isInOrder ? heading.map((_, at) => row[at]) : places.map((place) => row[place])
    return [...own.map((cell) => cell ?? ""), ...row.slice(heading.length, filledWidth(row)), ...values]
  })
}

/** Empties a line of the first chunk. */
async function* blanked(chunks: Chunks, line: number): Chunks {
  let isFirst = true
  for await (const chunk of chunks) {
    let start = 0
    for (let above = 1; isFirst && above < line; above++) start = chunk.indexOf(LF, start) + 1
    const end = isFirst ? chunk.indexOf(LF, start) : 0
    if (start > 0) yield chunk.subarray(0, start)
    if (end >= 0) yield chunk.subarray(end)
    isFirst = false
  }
}

async function* rewritten(text: Chunks, delimiter: string, edit: (row: Row, line: number) => Row): Chunks {
  const output = new PassThrough()
  let lines = ""
  async function* paced(): Chunks {
    for await (const chunk of text) {
      yield chunk
      await new Promise((resolve, reject) => output.write(lines, (error) => (error ? reject(error) : resolve(null))))
      lines = ""
    }
  }
  scanRows(paced(), delimiter, (row, line) => {
    lines += `${edit(row, line)
      .map((cell) => asCell(cell, delimiter))
      .join(delimiter)}\n`
  }).then(
    () => output.end(lines),
    (error) => output.destroy(error),
  )
  yield* output
}

/** Gives each record of JSON Lines the partitions' values, in front, so that its own members win. */
async function* withMembers(text: Chunks, partition: Partition): Chunks {
  const asJson = (value: string | null): string =>
    /^(0|-?[1-9]\d{0,14})$/.test(value ?? "") ? `${value}` : JSON.stringify(value)
  const members = [...partition].map(([key, value]) => `${JSON.stringify(key)}:${asJson(value)},`).join("")
  for await (const block of wholeLines(text, () => 1)) {
    yield Buffer.from(block.toString().replace(/(?<=^|\n)\{(?=\s*")/g, () => `{${members}`))
  }
}
