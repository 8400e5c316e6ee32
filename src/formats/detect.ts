/** Tells a text's format from its content. File names say too little: .gr, .txt and .json each mean several things. */
import { quote } from "../base/errors.js"
import { looksLikeMetis } from "./detect-metis.js"
import { malformed, unknownFormat } from "./faults.js"
import type { FormatId } from "./format-ids.js"
import type { Sample } from "./reading.js"
import { findHeader, looksNumeric, most, usualWidth } from "./records/heading.js"
import { findDelimiter, hasDictionary, sampleLines, words } from "./syntax/delimiter.js"

export function detectFormat(sample: Sample, path: string): FormatId {
  const text = sample.text.trimStart()
  if (/^<[?!]|^<[\w:.-]+(\s+[\w:.-]+\s*=|\s*\/?>\s*(<[^\s>]+(\s|\/>|><)|$))/.test(text)) return detectXml(text)
  if (/^(\{\s*("|\}|$)|\[\s*([[{"\]]|$)|\[\s*-?[\d.]+\s*,[^\]]*\][ \t]*(\n|$))/.test(text)) return detectJson(text)
  if (/^%%?\s*MatrixMarket/i.test(text)) return "mtx"
  const { rows } = sampleLines(sample)
  if (rows.length === 0) throw malformed("The file has only comments.", "Give it at least one edge.")
  if (/^\*network\b/i.test(rows[0]) || rows.some((row) => /^\*vertices\s+\d/i.test(row))) return "pajek"
  if (/^(33D32945\b|SECTION\s+(Graph|Comments?)$)/i.test(rows[0])) return "stp"
  if (/^(\w+\s+("[^"]*"|[^\s"[]+)\s+){0,20}graph\s*\[/i.test(rows.join("\n"))) return "gml"
  if (/^(strict\s+)?(di)?graph\b.*\{/i.test(rows[0]) || most(rows, (row) => /^\S+\s+(--|<?-+>)\s/.test(row))) {
    throw unknownFormat("its edges are written with arrows, as in Graphviz's DOT")
  }
  refuseLookAlikes(text, path)
  return detectDimacs(text) ?? detectTable(sample, rows, path)
}

/** Formats whose lines would pass for edges, and give another graph. */
function refuseLookAlikes(text: string, path: string): void {
  if (/^#.*\n# GMT \w{3} \w{3} .*\n#/.test(text)) throw unknownFormat("it is one of NetworkX's adjacency lists")
  if (/^# \S+\n/.test(text) && /\.lgl(\.(gz|bz2))?$/i.test(path)) throw unknownFormat("it is an LGL adjacency list")
  if (/^#[ \t]*$/m.test(text) && /\.tgf(\.(gz|bz2))?$/i.test(path)) throw unknownFormat("it is in Trivial Graph Format")
  if (/\.sif(\.(gz|bz2))?$/i.test(path)) throw unknownFormat("a SIF file has a relation between its two nodes")
}

function detectXml(text: string): FormatId {
  const root = /<(?:[\w.-]+:)?([\w.-]+)/.exec(text.replace(/<!--.*?(-->|$)/gs, ""))?.[1]
  if (root === "graphml" || root === "gexf") return root
  throw unknownFormat(root ? `the XML's root element is ${quote(root)}` : "the XML has no element")
}

/** A document holds lists; a first line that is a whole record without them starts JSON Lines. */
function detectJson(text: string): FormatId {
  const [first] = text.split("\n", 1)
  if (/"(nodes|links|edges)"\s*:\s*\[|^\[\s*[[{\]]/.test(first)) return "json"
  return /^\{.*\}$|^\[.*\]$/.test(first.trim()) && !/^\{\s*"[^"]*"\s*:\s*\{|^\{\s*\}/.test(first)
    ? "jsonl"
    : wrapped(text)
}

/** Records that start with a nested object are JSON Lines only if more of them follow. */
const wrapped = (text: string): FormatId => (/^\{[^\n]*\}[ \t]*\n\s*\{/.test(text) ? "jsonl" : "json")

/** An edge list may have nodes named a, c, e and p, so only the problem line or nothing but arcs is proof. */
function detectDimacs(text: string): FormatId | undefined {
  const rows: string[] = []
  for (const [row] of text.matchAll(/^[ \t]*(?![c#%])\S.*/gm)) if (rows.push(row.trim()) === 50) break
  if (/^p\s+(aux\s|[a-z]+\s+\d+\s+\d+(\s|$))/i.test(rows[0] ?? "")) {
    return /^p\s+(tw|td|ds|cep|vc)\s/.test(rows[0]) || /^\d/.test(rows[1] ?? "") ? "pace" : "dimacs"
  }
  return /^a\s/.test(rows[0] ?? "") && most(rows, (row) => /^a\s+\d+\s+\d+\s+\S+$/.test(row)) ? "dimacs" : undefined
}

function detectTable(sample: Sample, rows: readonly string[], path: string): FormatId {
  const relationship = (row: string): boolean => /^\d+\|\d+\|(-1|0|1)(\|[a-z,]*)?$/i.test(row)
  if (rows.every(relationship) || (most(rows, relationship) && rows.some((row) => row.includes("|-1")))) return "as-rel"
  if (looksLikeMetis(sample, rows[0])) return "metis"
  const delimiter = findDelimiter(rows)
  if (delimiter !== undefined) return delimiter === "\t" ? "tsv" : "csv"
  const fields = rows.map(words)
  if (isCedge(fields, /\.cedge(\.\w+)?$/i.test(path))) return "cedge"
  if (most(rows, hasDictionary) || findHeader(fields, {})?.certain || couldBeEdges(fields)) return "edgelist"
  throw unknownFormat(`the file starts with ${quote(rows[0])}, and its lines are not edges`)
}

/** Four numbers, of which the first counts the lines from 0. So does a path with two attributes: "0 1 …", "1 2 …". */
function isCedge(rows: readonly string[][], named: boolean): boolean {
  if (!most(rows, (row) => row.length === 4 && /^\d+$/.test(row[1] + row[2]) && looksNumeric(row[3]))) return false
  const counts = rows.every(([id], line) => id === String(line))
  return named || (counts && rows.length > 2 && rows.some((row, line) => row[1] !== String(line + 1)))
}

/** A few broken lines still make an edge list, whose reader names them. Records tagged "E 1 2 7" don't. */
function couldBeEdges(rows: readonly string[][]): boolean {
  const width = usualWidth(rows.map((row) => row.length))
  if (width > 3 && most(rows, ([tag]) => /^[a-z]$/i.test(tag) && tag === rows[rows.length >> 1][0])) return false
  return rows.length <= 5 || (width > 1 && most(rows, (row) => row.length === width || row.every(looksNumeric)))
}
