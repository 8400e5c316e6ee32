/**
 * Tells an earlier file of edges from a user's graph. An edge list has our comments, with the right count. CSV and
 * JSON Lines have the columns that half of all graphs have, so their edges must tell.
 */
import { parse } from "csv-parse/sync"
import type { Graph } from "../../graph/graph.js"
import { findNode } from "../../graph/names.js"
import { graphFromEdges } from "../from-memory.js"
import type { Recognizer } from "./earlier.js"
import { type NamedEdge, namedEdges } from "./edge-files.js"

export type EdgeTest = (edges: ReadonlyArray<NamedEdge>) => boolean

const HEAD_BYTES = 1 << 16
/** Of a larger file only the start is looked at. */
const WHOLE_BYTES = 1 << 26
const COMMENTS = /^# [\d,]+ nodes?, ([\d,]+) edges?\n# source target( weight)?\n/
const CSV_HEADING = /^source,target(,weight)?\n/
const JSON_ROW = /^\{"source":".*","target":".*"(,"weight":[\d.e+-]+)?\}\n/

/** Without `couldBeOurs` it looks only at how the file starts. */
export const edgeRecognizer =
  (couldBeOurs?: EdgeTest): Recognizer =>
  (file) => {
    const head = file.text(HEAD_BYTES)
    const [, count] = COMMENTS.exec(head) ?? []
    if (count === undefined && !CSV_HEADING.test(head) && !JSON_ROW.test(head)) return false
    if (!couldBeOurs || (count !== undefined && file.size > WHOLE_BYTES)) return true
    const text = file.text(file.size)
    if (count !== undefined)
      return text.match(/^(?!#)(\S+) (?!\1\s)/gm)?.length === (Number(count.replaceAll(",", "")) || undefined)
    const rows: Array<{ source: string; target: string; weight?: string | number }> = CSV_HEADING.test(head)
      ? parse(text, { columns: true })
      : JSON.parse(`[${text.trimEnd().replaceAll("\n", ",")}]`)
    return couldBeOurs(rows.map(({ source, target, weight = 1 }) => [source, target, Number(weight)]))
  }

/** Whole numbers for names and weights, and every edge in the place and the direction that our own numbering gives it. */
export const isGenerated: EdgeTest = (edges) =>
  edges.every(([source, target, weight]) => /^\d+$/.test(source + target) && Number.isInteger(weight)) &&
  Array.from(namedEdges(graphFromEdges(edges).graph, true)).join("\n") === edges.join("\n")

/** In our order of names, of one weight, and mostly within the graph, which may have changed a little since. */
export const isSpannerOf =
  ({ names, firstArc, head }: Graph): EdgeTest =>
  (edges) => {
    const place = new Uint32Array(names.sorted.length)
    for (const [at, node] of names.sorted.entries()) place[node] = at
    const shared = edges
      .map(([source, target]) => [findNode(names, source), findNode(names, target)])
      .filter(
        ([from, to]) => from >= 0 && (from === to || head.subarray(firstArc[from], firstArc[from + 1]).includes(to)),
      )
    return (
      2 * shared.length >= edges.length &&
      shared.every(([from], at) => at === 0 || place[shared[at - 1][0]] <= place[from]) &&
      new Set(edges.flatMap(([source, target, weight]) => (source === target ? [] : weight))).size <= 1
    )
  }
