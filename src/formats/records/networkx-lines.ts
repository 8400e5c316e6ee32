/** The edge lists that NetworkX writes: "a b {'weight': 3}", with any delimiter, and with tuples as nodes. */
import type { Directed } from "../../graph/builder.js"
import { unexpected } from "../faults.js"
import type { Reading } from "../reading.js"
import { hasDictionary } from "../syntax/delimiter.js"
import type { Line } from "../syntax/lines.js"
import { dictionaryReader } from "../syntax/python-dictionary.js"
import { Dropped } from "./dropped.js"
import { EdgeAttributes } from "./edge-attributes.js"
import { most } from "./heading.js"

const [BRACE, BRACKET] = Buffer.from("{(")
/** The dictionary of a line whose names may hold spaces, or whose delimiter is another. */
const DICTIONARY = /[\s,;|](\{(?:['"].*)?\})$/
const TUPLES = /^(\([^()]*\))[\s,;|](\([^()]*\))(?:[\s,;|](.+))?$/

export const isFromNetworkX = (rows: readonly string[]): boolean =>
  most(rows, hasDictionary) ||
  (rows.length > 0 && rows.every((row) => DICTIONARY.test(row) || (TUPLES.test(row) && row.includes(", "))))

/** The two ends, and what follows them. */
function split(line: Line): readonly [from: string, to: string, rest?: string] {
  if (
    line.first !== BRACKET &&
    line.count > 2 &&
    line.byte(2) === BRACE &&
    !line.text(1).includes("{") &&
    !/[,;|]$/.test(line.text(1))
  ) {
    return [line.text(0), line.text(1), line.rest(2)]
  }
  const text = line.rest()
  const tuples = text.includes(", ") && TUPLES.exec(text)
  if (tuples) return [tuples[1], tuples[2], tuples[3]]
  const found = DICTIONARY.exec(text)
  const head = text.slice(0, found?.index)
  const delimiter = head.trimEnd().match(/[,;|]$/)?.[0] ?? found?.[0][0] ?? " "
  const ends = head
    .split(delimiter === " " ? /\s+/ : delimiter)
    .map((end) => end.trim())
    .filter(Boolean)
  if (ends.length === 2) return [ends[0], ends[1], found?.[1]]
  if (found || line.count < 2) throw unexpected("two nodes", text)
  return [line.text(0), line.text(1), line.rest(2)]
}

export async function readNetworkXLines(reading: Reading, directed: Directed): Promise<Line> {
  const { builder } = reading
  const offered = new EdgeAttributes(builder, reading.options)
  const dropped = new Dropped(reading)
  let number = 0
  const readDictionary = dictionaryReader((key, value) => offered.offer(key, value, number))
  const last = await reading.eachLine((line) => {
    if (dropped.takes(line)) return
    number = line.number
    const [from, to, rest] = split(line)
    if (rest && rest[0] !== "{" && from[0] === "(") offered.offer("weight", rest, number)
    else if (rest) readDictionary(rest)
    builder.addEdge(builder.names.addText(from), builder.names.addText(to), 1, directed)
  })
  reading.settle(offered)
  dropped.finish()
  return last
}
