import { quote } from "../../base/errors.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, cutShort, malformed } from "../faults.js"

export interface Element {
  /** Without its namespace prefix. */
  readonly name: string
  readonly attributes: Readonly<Record<string, string | undefined>>
  readonly parent: Element | undefined
  readonly line: number
  /** The text directly inside; complete when the element closes. */
  text: string
}

interface XmlVisitor {
  open(element: Element): void
  close(element: Element): void
  /** Whether mere white space in this element is text. */
  keepsSpace?(element: Element): boolean
}

/** Streams a document's elements. The parser knows only XML's five entities: it neither fetches nor defines others. */
export async function scanXml(text: Chunks, root: string, visitor: XmlVisitor): Promise<void> {
  for await (const _ of xmlPieces(text, root, visitor));
}

/** The same, yielding after each chunk. */
export async function* xmlPieces(text: Chunks, root: string, visitor: XmlVisitor): AsyncGenerator<void> {
  const parser = new (await import("saxes")).SaxesParser()
  const open: Element[] = []
  let lastTag = 0
  let written = 0
  let skippedLines = 0
  const line = (): number => parser.line + skippedLines
  const addText = (text: string): void => {
    const inner = open.at(-1)
    if (inner && (text.trim() !== "" || visitor.keepsSpace?.(inner))) inner.text += text
  }
  parser.on("text", addText)
  parser.on("cdata", addText)
  parser.on("opentag", (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1)
    if (open.length === 0 && name !== root) throw malformed(`The root element is ${quote(name)}, not "${root}".`)
    const element = { name, attributes: tag.attributes, parent: open.at(-1), line: line(), text: "" }
    if (open.push(element) > limits.nesting) throw overLimit("levels of nesting", limits.nesting)
    lastTag = written
    visitor.open(element)
  })
  parser.on("closetag", () => visitor.close(open.pop() as Element))
  parser.on("error", ({ message }) => {
    const remedy = /entity/.test(message) ? "Write the character itself, or & as &amp;. DTDs are not read." : undefined
    throw malformed(`The XML is malformed: ${quote(message.replace(/^\d+:\d+: /, ""))}.`, remedy)
  })
  const step = (action: () => void): void => {
    try {
      action()
      if (written - lastTag > limits.lineBytes) throw overLimit("bytes between two tags", limits.lineBytes)
    } catch (error) {
      throw at(line(), error)
    }
  }
  for await (const chunk of text) {
    const whole = chunk.toString()
    // Strict XML allows nothing before its declaration, but blank lines there are common and harmless.
    const piece = written === 0 ? whole.trimStart() : whole
    skippedLines += whole.slice(0, whole.length - piece.length).split("\n").length - 1
    written += piece.length
    step(() => parser.write(piece))
    yield
  }
  if (open.length > 0) throw at(line(), cutShort(`the element ${quote(open[open.length - 1].name)} is never closed`))
  step(() => parser.close())
}

export function required({ name, attributes }: Element, attribute: string): string {
  const value = attributes[attribute]
  if (value === undefined) throw malformed(`The element ${quote(name)} has no "${attribute}".`)
  return value
}

/** The name of the root element of a text that starts as XML does; "" if none has come yet. */
export function rootOf(start: string): string | undefined {
  if (!/^<[?!]|^<[\w:.-]+(\s+[\w:.-]+\s*=|\s*\/?>\s*(<[^\s>]+(\s|\/>|><)|$))/.test(start)) return undefined
  return /<(?:[\w.-]+:)?([\w.-]+)/.exec(start.replace(/<!--.*?(-->|$)/gs, ""))?.[1] ?? ""
}
