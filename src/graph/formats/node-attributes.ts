import { InputError } from "../../base/errors.js"
import type { Key, NameTable } from "../name-table.js"

/** Adds a name that came as a value, not as bytes. */
export function addName(names: NameTable, name: unknown): Key {
  if (typeof name === "string") return names.addText(name)
  if (typeof name === "bigint") return names.addText(String(name))
  if (typeof name === "number" && Math.abs(name) <= Number.MAX_SAFE_INTEGER) {
    return Number.isInteger(name) && name >= 0 ? names.addNumber(name + 0) : names.addText(String(name))
  }
  const found = typeof name === "object" && name !== null ? "a list or record" : String(name)
  throw new InputError({
    message: `A node's name must be text or an exact number, but one is ${found}.`,
    remedy: "Give both ends of every edge, and ids beyond 2^53 as text.",
  })
}
