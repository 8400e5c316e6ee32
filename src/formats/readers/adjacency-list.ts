/** NetworkX's adjacency lists: a node and its neighbours on one line; or "node count", and then a line for each. */
import { at, cutShort, unexpected } from "../faults.js"
import { type Evidence, type Format, marked, possible, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { EdgeAttributes } from "../records/edge-attributes.js"
import { type Row, usualWidth } from "../records/heading.js"
import { checkWeightOption } from "../records/numbered.js"
import { dictionaryReader } from "../syntax/python-dictionary.js"

const [HASH] = Buffer.from("#")
const HEADER = /^#.*\n# GMT \w{3} \w{3} .*\n#/
/** A node that is a tuple has spaces in it. */
const NAME = /\([^()]*\)|\S+/g

export const adjacencyList: Format = {
  id: "adjlist",
  claim(evidence) {
    const { text, name, fields, delimiter } = evidence
    if (isMultiline(evidence)) return false
    if (HEADER.test(text)) return marked("NetworkX's comments at its top")
    if (delimiter !== undefined || new Set(fields.map(([node]) => node)).size < fields.length) return false
    if (/\.adjlist$/i.test(name)) return shaped("its name, and a line for each node")
    return isRagged(fields) && possible("its lines of many lengths, one for each node")
  },
  async read(reading) {
    const { builder } = reading
    await reading.eachLine((line) => {
      if (line.first < 0 || line.first === HASH) return
      const [node, ...others] = namesIn(line.rest().replace(/\s#.*/, "")).map((name) => builder.names.addText(name))
      for (const other of others) builder.addEdge(node, other)
    })
    checkWeightOption(reading)
  },
}

export const multilineList: Format = {
  id: "multiline-adjlist",
  has: ["edge attributes"],
  claim: (evidence) => isMultiline(evidence) && shaped("its counts, each followed by so many neighbours"),
  read: readMultiline,
}

const namesIn = (text: string): string[] =>
  text.includes("\t")
    ? text
        .split("\t")
        .map((name) => name.trim())
        .filter(Boolean)
    : (text.match(NAME) ?? [])

/** An edge list with a few broken lines has one usual width, and prose has few words twice. */
function isRagged(rows: ReadonlyArray<Row>): boolean {
  const widths = rows.map((row) => row.length)
  const heads = new Set(rows.map(([node]) => node))
  const isKnown = rows.flatMap((row) => row.slice(1)).map((name) => heads.has(name))
  const usual = widths.filter((width) => width === usualWidth(widths)).length
  return new Set(widths).size > 2 && usual < 0.7 * rows.length && isKnown.every(Boolean)
}

function isMultiline({ rows }: Evidence): boolean {
  let left = 0
  for (const row of rows) {
    const count =
      left > 0 ? /^[^{]+\s\{.*\}$/.test(row) && left - 1 : Number(/^[^{]+\s(\d+)$/.exec(row)?.[1] ?? Number.NaN)
    if (count === false || Number.isNaN(count)) return false
    left = count
  }
  return rows.some((row) => row.endsWith("}"))
}

async function readMultiline(reading: Reading): Promise<void> {
  const { builder } = reading
  const offered = new EdgeAttributes(builder, reading.options)
  let [node, left, number] = [0, 0, 0]
  const readDictionary = dictionaryReader((key, value) => offered.offer(key, value, number))
  const last = await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH) return
    number = line.number
    if (left === 0) {
      left = line.count > 1 ? line.whole(line.count - 1) : -1
      if (left < 0) throw unexpected("a node and the number of its neighbours", line.rest())
      node = builder.names.addText(
        line
          .rest()
          .slice(0, -line.text(line.count - 1).length)
          .trimEnd(),
      )
      return
    }
    left--
    const brace = line.rest().search(/\s\{/)
    if (brace >= 0) readDictionary(line.rest().slice(brace + 1))
    builder.addEdge(node, builder.names.addText(brace < 0 ? line.rest() : line.rest().slice(0, brace).trimEnd()))
  })
  if (left > 0) throw at(last.number, cutShort("its last node lacks neighbours"))
  reading.settle(offered)
}
