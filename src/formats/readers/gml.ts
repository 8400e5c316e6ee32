/** GML: nested lists of keys and values, "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]". */

import { limits, overLimit } from "../../graph/limits.js"
import { at, cutShort, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, secondGraph, takeOut } from "../records/attributed.js"
import { NESTED } from "../records/words.js"
import { Tokenizer, type TokenKind } from "../syntax/tokens.js"

const ENTITIES: Record<string, string> = { amp: "&", quot: '"', lt: "<", gt: ">", apos: "'" }

export const gml: Format = {
  id: "gml",
  has: ["edge attributes", "node attributes"],
  claim: ({ rows }) =>
    /^(\w+\s+("[^"]*"|[^\s"[]+)\s+){0,20}graph\s*\[/i.test(rows.join("\n")) && marked('its "graph ["'),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  /** The keys of the open lists. */
  const path: string[] = []
  let key: string | undefined
  let item: { attributes: Map<string, string>; line: number } | undefined
  let graphs = 0
  let directed = false

  function open(list: string): void {
    if (path.push(list) > limits.nesting) throw overLimit("levels of nesting", limits.nesting)
    if (path.length === 1 && list === "graph" && ++graphs > 1) throw secondGraph()
    if (path.length === 2 && path[0] === "graph" && (list === "node" || list === "edge")) {
      item = { attributes: new Map(), line: tokens.line }
    }
  }

  function close(): void {
    const list = path.pop()
    if (path.length !== 1 || !item) return
    const { attributes } = item
    if (list === "node") graph.addNode(attributes.get("id"), item)
    else graph.addEdge(takeOut(attributes, "source"), takeOut(attributes, "target"), undefined, item)
    item = undefined
  }

  function assign(key: string, value: string): void {
    if (path.length === 1 && path[0] === "graph" && key === "directed") directed = value === "1"
    // Of a node's nested lists, only its position is kept: "graphics [ x 1 y 2 ]". Of an edge's, all but the drawing.
    const isOwn = path.length === 2 || (path.length === 3 && path[1] === "node" && /^[xy]$/.test(key))
    const isNested = path.length > 2 && path[1] === "edge" && (!/graphics$/i.test(path[2]) || key === "text")
    if (!item || !(isOwn || isNested)) return
    const name = isOwn ? key : [...path.slice(2), key].join(NESTED)
    if (item.attributes.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
    if (!item.attributes.has(name)) item.attributes.set(name, value)
    // NetworkX writes a list by repeating its key.
    else if (name === "pos") item.attributes.set("x", item.attributes.get(name) as string).set("y", value)
  }

  function token(kind: TokenKind, text: string): void {
    if (key === undefined) {
      if (kind === "word" && /^[\p{L}_]/u.test(text)) key = text.replace(/^(graph|node|edge)$/i, lowerCase)
      else if (kind === "punctuation" && text === "]" && path.length > 0) close()
      else throw unexpected("a GML key", text)
      return
    }
    if (kind !== "punctuation") assign(key, kind === "string" ? decodeEntities(text) : text)
    else if (text === "[") open(key)
    else throw unexpected("a value", text)
    key = undefined
  }

  const tokens: Tokenizer = new Tokenizer({ punctuation: "[]", quotes: '"', escapes: false, comment: "#" }, token)
  await tokens.scan(reading.text)
  if (path.length > 0 || key !== undefined) throw at(tokens.line, cutShort("it ends inside a list"))
  if (graphs === 0) throw malformed('There is no "graph [ … ]" in the file.')
  reading.builder.declareRows(directed)
  graph.finish()
}

const lowerCase = (text: string): string => text.toLowerCase()

const decodeEntities = (text: string): string =>
  text.replace(/&(?:(amp|quot|lt|gt|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (whole, name, digits) => {
    const code = Number(`0${digits}`)
    return name ? ENTITIES[name] : code <= 0x10ffff ? String.fromCodePoint(code) : whole
  })
