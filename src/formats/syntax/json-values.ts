import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, cutShort, unexpected } from "../faults.js"
import { isDecimal } from "../numbers.js"
import { Tokenizer, type TokenKind } from "./tokens.js"

/** A number stays as its text, so that long ids are exact. An object is a Map, so that any key is ordinary. */
export type Json = string | boolean | null | Json[] | Map<string, Json>

/** An array or object that is still open, and the key under which an object's next value goes. */
export interface Open {
  readonly container: Json[] | Map<string, Json>
  readonly line: number
  key: string
}

/** Sees each value as it completes, and returns true to keep it out of its parent, which is how large arrays stream. */
type Take = (value: Json, parents: readonly Open[], line: number) => boolean

type Expecting = "a value" | "a key" | "a colon" | "a comma"

/**
 * Parses a sequence of JSON values. Unlike JSON.parse it streams, knows lines, and takes Python's NaN and Infinity.
 * With `quoted`, a string is given as JSON text, which tells it from a number.
 */
export async function scanJson(text: Chunks, take: Take, { quoted = false } = {}): Promise<void> {
  const string = quoted ? (text: string): string => JSON.stringify(unescaped(text)) : unescaped
  const parents: Open[] = []
  let expecting: Expecting = "a value"
  let mayClose = false

  function complete(value: Json, line: number): void {
    const parent = parents.at(-1)
    if (!take(value, parents, line) && parent) {
      const { container, key } = parent
      const size = Array.isArray(container) ? container.push(value) : container.set(key, value).size
      if (size > limits.jsonMembers) throw overLimit("members of a JSON value", limits.jsonMembers)
    }
    expecting = parent ? "a comma" : "a value"
    mayClose = parent !== undefined
  }

  function punctuation(mark: string, parent: Open | undefined): void {
    const inArray = Array.isArray(parent?.container)
    if (parent && mayClose && mark === (inArray ? "]" : "}")) {
      parents.pop()
      complete(parent.container, parent.line)
    } else if (expecting === "a value" && (mark === "[" || mark === "{")) {
      parents.push({ container: mark === "[" ? [] : new Map(), line: tokens.line, key: "" })
      if (parents.length > limits.nesting) throw overLimit("levels of nesting", limits.nesting)
      expecting = mark === "[" ? "a value" : "a key"
      mayClose = true
    } else if ((expecting === "a colon" && mark === ":") || (expecting === "a comma" && mark === ",")) {
      expecting = mark === ":" || inArray ? "a value" : "a key"
      mayClose = false
    } else throw unexpected(`${expecting} in JSON`, mark)
  }

  function token(kind: TokenKind, text: string): void {
    const parent = parents.at(-1)
    if (kind === "punctuation") punctuation(text, parent)
    else if (expecting === "a value") complete(kind === "string" ? string(text) : literal(text), tokens.line)
    else if (expecting === "a key" && kind === "string" && parent) {
      parent.key = unescaped(text)
      expecting = "a colon"
      mayClose = false
    } else throw unexpected(`${expecting} in JSON`, text)
  }

  const tokens: Tokenizer = new Tokenizer({ punctuation: "{}[]:,", quotes: '"', escapes: true }, token)
  await tokens.scan(text)
  if (parents.length > 0) throw at(tokens.line, cutShort("it ends inside a JSON value"))
}

function unescaped(text: string): string {
  try {
    return text.includes("\\") ? JSON.parse(`"${text}"`) : text
  } catch {
    throw unexpected("a JSON string", text)
  }
}

function literal(word: string): Json {
  // Python writes the whole numbers of a float column as 7.0.
  if (isDecimal(word)) return word.endsWith(".0") ? word.slice(0, -2) : word
  if (word === "true" || word === "false") return word === "true"
  if (word === "null") return null
  if (/^(NaN|-?Infinity)$/.test(word)) return word
  throw unexpected("a value in JSON", word)
}

export const startsAsJson = (start: string): boolean =>
  /^(\{\s*("|\}|$)|\[\s*([[{"\]]|$)|\[\s*-?[\d.]+\s*,[^\]]*\][ \t]*(\n|$))/.test(start)
