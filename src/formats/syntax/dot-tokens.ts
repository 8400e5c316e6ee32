/** The tokens of Graphviz's DOT. */
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, cutShort, unexpected } from "../faults.js"
import { wholeLines } from "./lines.js"

export interface Token {
  /** A word is a bare name, which may be a keyword; a string is one in quotes or angle brackets. */
  readonly kind: "word" | "string" | "mark" | "end"
  readonly text: string
  readonly line: number
}

const SKIPPED = /\s+|\/\/.*|#.*/y
const MARK = /--|->|[{}[\];,=:+]/y
const WORD = /-?[\w.\u0080-\uffff]+(?:(?<=\d[eE])[+-]\d+)?/y

/** Visits every token and then the end, and marks any error with its line. */
export async function scanDot(text: Chunks, visit: (token: Token) => void): Promise<void> {
  let [pending, line, unfinished] = ["", 1, 0]
  const match = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from
    return pattern.test(pending) ? pattern.lastIndex : 0
  }
  const split = (): void => {
    let from = 0
    for (let end = 0; from < pending.length; from = end) {
      const first = pending[from]
      const isComment = pending.startsWith("/*", from)
      end = isComment
        ? commentEnd(pending, from)
        : first === '"' || first === "<"
          ? stringEnd(pending, from)
          : match(SKIPPED, from)
      if (end < 0) break
      if (end > 0) {
        if (first === '"' || first === "<")
          visit({ kind: "string", text: unescaped(pending.slice(from + 1, end - 1)), line })
        for (let at = from; at < end; at++) if (pending[at] === "\n") line++
        continue
      }
      const kind = match(MARK, from) > 0 ? "mark" : "word"
      end = match(kind === "mark" ? MARK : WORD, from)
      if (end === 0) throw unexpected("a name or a mark of DOT", pending.slice(from, from + 20))
      visit({ kind, text: pending.slice(from, end), line })
    }
    pending = pending.slice(from)
    unfinished = pending.length
    if (unfinished > limits.lineBytes) throw overLimit("bytes in a value", limits.lineBytes)
  }
  try {
    for await (const block of wholeLines(text, () => line)) {
      pending += block.toString()
      // A long token is tried again only when its text has doubled, which keeps the scan linear.
      if (pending.length >= 2 * unfinished) split()
    }
    split()
    if (pending !== "") throw cutShort("a string or a comment never ends")
    visit({ kind: "end", text: "", line })
  } catch (error) {
    throw at(line, error)
  }
}

/** These two give -1 if the text ends first. */
const commentEnd = (text: string, from: number): number => (text.indexOf("*/", from + 2) + 1 || -2) + 1

function stringEnd(text: string, from: number): number {
  for (let at = from + 1, depth = 1; at < text.length; at++) {
    if (text[from] === "<") depth += Number(text[at] === "<") - Number(text[at] === ">")
    else if (text[at] === "\\") at++
    else if (text[at] === '"') depth = 0
    if (depth === 0) return at + 1
  }
  return -1
}

const unescaped = (text: string): string => text.replace(/\\(["\n])/g, (_, escaped) => (escaped === '"' ? '"' : ""))
