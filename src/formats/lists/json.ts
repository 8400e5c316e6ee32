/** A list as JSON Lines, or as one array of records. The first records that arrive fix its columns and their types. */
import { InputError, quote } from "../../base/errors.js"
import type { Chunks } from "../bytes/chunks.js"
import { at } from "../faults.js"
import { type Json, scanJson } from "../syntax/json-values.js"
import type { Cell, Column } from "../writers/tidy.js"
import type { Visitor } from "./cells.js"

type Fields = ReadonlyMap<string, Json>

/** `text` calls its argument between its pieces. */
export async function readJsonList(text: (drain: () => Promise<void>) => Chunks, visitor: Visitor): Promise<void> {
  const { positions } = visitor
  const waiting: Array<{ fields: Fields; line: number }> = []
  let columns: Column[] | undefined
  const flush = (): void => {
    const records = waiting.splice(0)
    if (!columns && records.length > 0) {
      columns = columnsOf(records.map(({ fields }) => fields))
      visitor.columns(columns)
    }
    const known = new Set(columns?.map(({ name }) => name))
    for (const { fields, line } of records) {
      for (const key of fields.keys()) if (!known.has(key) && visitor.needs(key)) throw at(line, lateKey(key))
      visitor.row(
        (columns ?? []).map((column) => cellOf(fields.get(column.name) ?? null, column)),
        line,
      )
    }
  }
  const drain = (): Promise<void> => {
    flush()
    return visitor.drain()
  }
  const take: Parameters<typeof scanJson>[1] = (value, parents, line) => {
    const isRecord = value instanceof Map || (Array.isArray(value) && value.length > 0)
    const isListed = parents.length === 1 && Array.isArray(parents[0].container)
    if (isRecord ? parents.length > 0 && !isListed : !isListed || positions.length > 1) return false
    const cells = Array.isArray(value) ? value : [value]
    const fields = value instanceof Map ? value : new Map(cells.map((cell, at) => [positions[at] ?? `${at + 1}`, cell]))
    return waiting.push({ fields, line }) > 0
  }
  await scanJson(text(drain), take, { quoted: true }).finally(flush)
  if (!columns) visitor.columns(positions.map((name) => ({ name, type: "text" })))
}

const lateKey = (key: string): InputError =>
  new InputError({
    message: `The key ${quote(key)} is not in the first records, which fix the columns.`,
    remedy: "Give the first record every key, with null where it has no value.",
  })

const isString = (value: Json | undefined): value is string => typeof value === "string" && value[0] === '"'

function columnsOf(records: ReadonlyArray<Fields>): Column[] {
  return Array.from(new Set(records.flatMap((fields) => [...fields.keys()])), (name) => {
    const values = records.flatMap((fields) => [fields.get(name) ?? null]).filter((value) => value !== null)
    return { name, type: values.length > 0 && values.every(isString) ? "text" : "json" }
  })
}

const cellOf = (value: Json, { type }: Column): Cell =>
  value === null ? null : type === "text" && isString(value) ? JSON.parse(value) : written(value)

function written(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(written).join(",")}]`
  if (value instanceof Map)
    return `{${Array.from(value, ([key, each]) => `${JSON.stringify(key)}:${written(each)}`).join(",")}}`
  return typeof value === "string" && /^(NaN|-?Infinity)$/.test(value) ? "null" : String(value)
}
