/** A list as JSON Lines, or as one array of records. The first records that arrive fix its columns and their types. */
import { InputError, quote } from "../../base/errors.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, malformed } from "../faults.js"
import { flatten } from "../records/json-edges.js"
import { rowsOfColumns, rowsOfSplit } from "../records/json-shapes.js"
import { follow, NESTED } from "../records/words.js"
import { type Json, scanJson } from "../syntax/json-values.js"
import type { Cell, Column } from "../writers/tidy.js"
import type { Visitor } from "./cells.js"

type Fields = ReadonlyMap<string, Json>
type Columns = ReadonlyMap<string, Column & { readonly index: number }>

/** `text` calls its argument between its pieces. */
export async function readJsonList(text: (drain: () => Promise<void>) => Chunks, visitor: Visitor): Promise<void> {
  const { positions } = visitor
  const waiting: Array<{ fields: Fields; line: number }> = []
  let columns: Columns | undefined
  const flush = (): void => {
    const records = waiting.splice(0)
    if (!columns && records.length > 0) {
      columns = columnsOf(records.map(({ fields }) => fields))
      visitor.columns([...columns.values()].map(({ name, type }) => ({ name, type })))
    }
    for (const { fields, line } of records) {
      const cells: Cell[] = []
      for (const [key, value] of fields) {
        const column = columns?.get(key)
        if (column) cells[column.index] = cellOf(value, column)
        else if (visitor.needs(key)) throw at(line, lateKey(key))
      }
      visitor.row(cells, line)
    }
  }
  const drain = (): Promise<void> => {
    flush()
    return visitor.drain()
  }
  const add = (value: Json, line: number): void => {
    const isRecord = value instanceof Map || (Array.isArray(value) && value.length > 0)
    if (!isRecord && (positions.length > 1 || Array.isArray(value))) throw at(line, noRecord(value))
    if (value instanceof Map) {
      if (value.get("type") === '"Feature"') flatten(value).delete("geometry")
      for (const path of visitor.paths ?? []) {
        const member = follow(value, path.split(NESTED)) as Json | undefined
        if (member !== undefined) value.set(path, member)
      }
    }
    const cells = Array.isArray(value) ? value : [value]
    const fields = value instanceof Map ? value : new Map(cells.map((cell, at) => [positions[at] ?? `${at + 1}`, cell]))
    waiting.push({ fields, line })
  }
  /** The array that holds the whole list has passed on its members. */
  let isSpent = false
  /** The first object was the whole table. */
  let wasWhole = false
  const take: Parameters<typeof scanJson>[1] = (value, parents, line) => {
    if (parents.length === 0) {
      const isEmptyList = Array.isArray(value) && value.length === 0 && (isSpent || !(columns ?? waiting[0]))
      const rows =
        value instanceof Map && !(columns ?? waiting[0]) && !visitor.paths?.length ? rowsIn(value) : undefined
      if (wasWhole)
        throw at(line, malformed("More follows the first record, whose members are lists or records and no names."))
      wasWhole = rows !== undefined
      if (!isEmptyList) for (const row of rows ?? [value]) add(row, line)
      isSpent = false
      return true
    }
    // In a list of pairs, a plain value is a cell of the array around it.
    const [{ container }] = parents
    const isRow =
      Array.isArray(container) && container.length === 0 && (value instanceof Object || isSpent || positions.length < 2)
    if (parents.length > 1 || !isRow) return false
    add(value, line)
    isSpent = true
    return true
  }
  await scanJson(text(drain), take, { quoted: true }).finally(flush)
  if (!columns) visitor.columns(positions.map((name) => ({ name, type: "text" })))
}

const noRecord = (value: Json): InputError =>
  new InputError({
    message: `Expected a record, but found ${quote(written(value))}.`,
    remedy: "Write each row as an object or an array, or remove it.",
  })

/** The rows of a document that is one table: a list under a key, or one of pandas' forms. */
function rowsIn(top: Map<string, Json>): ReadonlyArray<Json> | undefined {
  const members = [...top.values()]
  const [names, data] = [top.get("columns"), top.get("data")]
  if (Array.isArray(names) && Array.isArray(data))
    return rowsOfSplit(
      names.map((name) => (isString(name) ? JSON.parse(name) : String(name))),
      data,
    )
  const features = top.get("features")
  if (Array.isArray(features)) return features
  if (top.has("schema") && Array.isArray(data)) return data
  if (members.length === 0 || !members.every((member) => member instanceof Object)) return undefined
  if (members.length === 1 && Array.isArray(members[0])) return members[0]
  return [...top.keys()].every((key) => /^\d+$/.test(key)) ? members : rowsOfColumns(top)
}

const lateKey = (key: string): InputError =>
  new InputError({
    message: `The key ${quote(key)} is not in the first records, which fix the columns.`,
    remedy: "Give the first record every key, with null where it has no value.",
  })

const isString = (value: Json | undefined): value is string => typeof value === "string" && value[0] === '"'

/** A column is text if all its values are. */
function columnsOf(records: ReadonlyArray<Fields>): Columns {
  const isText = new Map<string, boolean | undefined>()
  for (const fields of records) {
    for (const [key, value] of fields)
      isText.set(key, value === null ? isText.get(key) : isText.get(key) !== false && isString(value))
  }
  if (isText.size > limits.columns) throw overLimit("columns", limits.columns)
  return new Map([...isText].map(([name, text], index) => [name, { name, type: text ? "text" : "json", index }]))
}

const cellOf = (value: Json, { type }: Column): Cell =>
  value === null ? null : type === "text" && isString(value) ? JSON.parse(value) : written(value)

function written(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(written).join(",")}]`
  if (value instanceof Map)
    return `{${Array.from(value, ([key, each]) => `${JSON.stringify(key)}:${written(each)}`).join(",")}}`
  return typeof value === "string" && /^(NaN|-?Infinity)$/.test(value) ? "null" : String(value)
}
