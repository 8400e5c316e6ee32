/** Brings text in any encoding, with any line ends, into the one form that readers see: UTF-8 with LF. */
import { isAscii, isUtf8 } from "node:buffer"
import { InputError, quote, UsageError } from "../../base/errors.js"
import { cutShort, unknownFormat } from "../faults.js"
import type { Chunks } from "./chunks.js"

const [LF, CR, END_OF_TEXT, QUOTE] = [0x0a, 0x0d, 0x1a, 0x22]
const BEFORE_CELL = [...Buffer.from(",;|\t\n\r")]
const BYTE_ORDER_MARK = Buffer.from("\ufeff")
const GUESS = "windows-1252"
const NAME_IT = "Name the file's encoding with --encoding, or save it as UTF-8."

/** A byte-order mark, or the zero bytes that ASCII characters have in a wide encoding. */
const SIGNATURES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^efbbbf/, "utf-8"],
  [/^(fffe0000|(..000000){2})/, "utf-32le"],
  [/^(0000feff|(000000..){2})/, "utf-32be"],
  [/^(fffe|((?!00)..00){3})/, "utf-16le"],
  [/^(feff|(00(?!00)..){3})/, "utf-16be"],
]

type Decoder = (chunk: Buffer | undefined) => Buffer

export class Text {
  /** Final only after the last chunk: a code page can show late, after much plain ASCII. */
  encoding: string
  readonly warnings: string[] = []
  /** Nothing says that the text is UTF-8, and nothing beyond ASCII has yet shown it. */
  private assumed: boolean

  constructor(head: Buffer, chosen: string | undefined) {
    const start = head.toString("hex", 0, 8)
    const known = SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? chosen ?? declaredEncoding(head)
    this.encoding = known?.toLowerCase().replace(/^utf8$/, "utf-8") ?? "utf-8"
    this.assumed = known === undefined
  }

  /** If it `keepsQuoted`, a CR within a quoted cell stays, as part of a name. */
  async *decode(chunks: Chunks, { keepsQuoted = false } = {}): Chunks {
    const tidy = tidier(keepsQuoted ? new Quotes() : undefined)
    let decoder = this.encoding === "utf-8" ? undefined : await decoderFor(this.encoding)
    let split: Buffer = Buffer.alloc(0)
    for await (const next of withEnd(chunks)) {
      if (decoder) {
        yield tidy(decoder(next))
        continue
      }
      const chunk = split.length > 0 ? Buffer.concat([split, next ?? Buffer.alloc(0)]) : (next ?? split)
      const whole = chunk.subarray(0, next ? wholeCharacters(chunk) : chunk.length)
      split = chunk.subarray(whole.length)
      if (this.accepts(whole)) yield tidy(whole)
      else {
        decoder = await this.guessCodePage(whole)
        yield tidy(decoder(chunk))
      }
    }
  }

  private accepts(bytes: Buffer): boolean {
    if (isAscii(bytes)) return true
    if (!isUtf8(bytes)) return false
    this.assumed = false
    return true
  }

  private guessCodePage(bytes: Buffer): Promise<Decoder> {
    refuseBinary(bytes)
    const text = bytes.toString()
    if (!this.assumed || /[^\0-\x7f\ufffd]/.test(text)) throw undecodable(text, "UTF-8")
    this.encoding = GUESS
    this.warnings.push(`The text is not UTF-8 (see ${badLine(text)}), so it was read as ${GUESS}. ${NAME_IT}`)
    return decoderFor(GUESS)
  }
}

/** An XML declaration that could be read as ASCII is wrong if it says UTF-16, and says nothing new with UTF-8. */
function declaredEncoding(head: Buffer): string | undefined {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head.toString("latin1", 0, 200))?.[1]
  return declared && !/^(utf|us-ascii|ascii)/i.test(declared) ? declared : undefined
}

async function* withEnd(chunks: Chunks): AsyncGenerator<Buffer | undefined> {
  yield* chunks
  yield undefined
}

/** The length of the UTF-8 without a last character that may go on in the next chunk. */
function wholeCharacters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 4) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at
  }
  return bytes.length
}

async function decoderFor(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import("iconv-lite")
  if (/^(base64|hex|binary)$/.test(encoding) || !iconv.encodingExists(encoding)) {
    throw new UsageError({
      message: `The encoding ${quote(encoding)} is unknown.`,
      remedy: "Give --encoding a name such as utf-8, utf-16le, windows-1250 or shift_jis.",
    })
  }
  const decoder = iconv.getDecoder(encoding)
  const wide = /^utf-?(16|32)/.test(encoding)
  let length = 0
  // The first half of a surrogate pair waits for its second.
  let half = ""
  return (chunk) => {
    length += chunk?.length ?? 0
    if (!chunk && wide && length % 2 !== 0) throw cutShort("it ends inside a character")
    const decoded = half + ((chunk ? decoder.write(chunk) : decoder.end()) ?? "")
    half = chunk && /[\ud800-\udbff]/.test(decoded.slice(-1)) ? decoded.slice(-1) : ""
    const text = half ? decoded.slice(0, -1) : decoded
    if (!wide && text.includes("\ufffd")) throw undecodable(text, encoding)
    return Buffer.from(text)
  }
}

function badLine(text: string): string {
  const at = text.indexOf("\ufffd")
  const before = text.slice(Math.max(0, at - 30), at).replace(/^.*[\r\n]/s, "")
  return quote(before + text.slice(at, at + 30).replace(/[\r\n].*/s, ""))
}

const undecodable = (text: string, encoding: string): InputError =>
  new InputError({ message: `The text is not valid ${encoding} at ${badLine(text)}.`, remedy: NAME_IT })

function refuseBinary(bytes: Buffer): void {
  if (bytes.includes(0))
    throw unknownFormat("the file has NUL characters, which no text has, so it is binary or damaged")
}

/** Follows delimited text byte by byte, and knows whether it is within a quoted cell. */
class Quotes {
  inside = false
  /** A quote here opens a cell, or is the second of two within one. */
  private mayOpen = true

  pass(byte: number): void {
    const toggles = byte === QUOTE && (this.inside || this.mayOpen)
    if (toggles) this.inside = !this.inside
    this.mayOpen = toggles || BEFORE_CELL.includes(byte)
  }
}

/** Makes every line end LF, and drops DOS's end mark and byte-order marks, which joined files have in the middle. */
function tidier(quotes: Quotes | undefined): (chunk: Buffer) => Buffer {
  let followsReturn = false
  return (chunk) => {
    refuseBinary(chunk)
    const text = chunk.includes(BYTE_ORDER_MARK) ? Buffer.from(chunk.toString().replaceAll("\ufeff", "")) : chunk
    if (!followsReturn && !text.includes(CR) && !text.includes(END_OF_TEXT) && !(quotes && text.includes(QUOTE))) {
      if (text.length > 0) quotes?.pass(text[text.length - 1])
      return text
    }
    const tidied = Buffer.allocUnsafe(text.length)
    let length = 0
    for (let at = 0; at < text.length; at++) {
      const byte = text[at]
      quotes?.pass(byte)
      const isLineEnd: boolean = byte === CR && !quotes?.inside
      if (byte !== END_OF_TEXT && (byte !== LF || !followsReturn)) tidied[length++] = isLineEnd ? LF : byte
      followsReturn = isLineEnd
    }
    return tidied.subarray(0, length)
  }
}
