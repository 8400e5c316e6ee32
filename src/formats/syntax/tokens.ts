import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, cutShort } from "../faults.js"

interface Syntax {
  /** Characters that are tokens by themselves. */
  readonly punctuation: string
  readonly quotes: string
  /** A backslash protects the next character of a string. */
  readonly escapes: boolean
  /** Starts a comment that runs to the end of the line. */
  readonly comment?: string
}

/** A string's text is what stands between its quotes, with escapes as written. */
export type TokenKind = "punctuation" | "string" | "word"

const [WORD, SPACE, PUNCTUATION, QUOTE, COMMENT] = [0, 1, 2, 3, 4]
const [LF, BACKSLASH] = [0x0a, 0x5c]

/** Splits the bracketed notations (JSON, GML, Python's dictionaries) into tokens, piece by piece. */
export class Tokenizer {
  line = 1
  private readonly classes = new Uint8Array(128).fill(SPACE, 0, 0x21)

  constructor(
    private readonly syntax: Syntax,
    private readonly visit: (kind: TokenKind, text: string) => void,
  ) {
    for (const character of syntax.punctuation) this.classes[character.charCodeAt(0)] = PUNCTUATION
    for (const character of syntax.quotes) this.classes[character.charCodeAt(0)] = QUOTE
    if (syntax.comment) this.classes[syntax.comment.charCodeAt(0)] = COMMENT
  }

  /** Visits every token of a stream, and marks any error with its line. */
  async scan(chunks: Chunks): Promise<void> {
    let pending = ""
    let unfinished = 0
    const advance = (last: boolean): void => {
      try {
        pending = this.split(pending, last)
        unfinished = pending.length
        if (unfinished > limits.lineBytes) throw overLimit("bytes in a value", limits.lineBytes)
      } catch (error) {
        throw at(this.line, error)
      }
    }
    for await (const chunk of chunks) {
      pending += chunk.toString()
      // A long token is tried again only when its text has doubled, which keeps the scan linear.
      if (pending.length >= 2 * unfinished) advance(false)
    }
    advance(true)
  }

  /** Visits the tokens of `text` and returns the unfinished one at its end. If `last`, nothing more follows. */
  split(text: string, last: boolean): string {
    for (let from = 0; from < text.length; ) {
      const code = text.charCodeAt(from)
      const type = this.classOf(code)
      if (type === SPACE || type === PUNCTUATION) {
        if (type === PUNCTUATION) this.visit("punctuation", text[from])
        else if (code === LF) this.line++
        from++
        continue
      }
      const end = type === QUOTE ? this.stringEnd(text, from) : this.wordEnd(text, from, type === COMMENT)
      if (end >= text.length && !last) return text.slice(from)
      if (end > text.length) throw cutShort("a quoted string never ends")
      if (type === WORD) this.visit("word", text.slice(from, end))
      if (type === QUOTE) this.visitString(text.slice(from + 1, end - 1))
      from = end
    }
    return ""
  }

  private classOf(code: number): number {
    return code < 128 ? this.classes[code] : WORD
  }

  private visitString(text: string): void {
    this.visit("string", text)
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.line++
  }

  /** Past the closing quote; beyond the text's length if there is none. */
  private stringEnd(text: string, from: number): number {
    const quote = text.charCodeAt(from)
    let end = from + 1
    while (end < text.length && text.charCodeAt(end) !== quote) {
      end += this.syntax.escapes && text.charCodeAt(end) === BACKSLASH ? 2 : 1
    }
    return end + 1
  }

  private wordEnd(text: string, from: number, comment: boolean): number {
    let end = from + 1
    if (comment) while (end < text.length && text.charCodeAt(end) !== LF) end++
    else while (end < text.length && this.classOf(text.charCodeAt(end)) === WORD) end++
    return end
  }
}
