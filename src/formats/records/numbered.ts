/** What the formats share that number their nodes and announce their sizes. */

import { InputError, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { Directed } from "../../graph/builder.js"
import { limits } from "../../graph/limits.js"
import type { Key } from "../../graph/name-table.js"
import { cutShort, disagreement, unexpected } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Line } from "../syntax/lines.js"
import { findColumn } from "./ends.js"
import { wordsOf } from "./words.js"

/** A header can't declare more nodes than this, plus `NODES_PER_RECORD` for each edge that follows. */
const FREE_NODES = 1_000_000
const NODES_PER_RECORD = 20

const absurd = (message: string): InputError => new InputError({ message, remedy: "Correct the header." })

/** A count in a header. Nothing is allocated on its word. */
export function announced(line: Line, field: number, what: "nodes" | "edges"): number {
  const text = line.text(field)
  if (!/^\d+$/.test(text)) throw unexpected(`the number of ${what}`, line.rest())
  if (Number(text) <= limits[what]) return Number(text)
  throw absurd(`The header announces ${quote(text)} ${what}; the limit is ${counted(limits[what], what.slice(0, -1))}.`)
}

/** Adds the edges of a format whose lines hold two node numbers and perhaps a weight. */
export class NumberedGraph {
  private highest = 0
  private hasWeights: boolean | undefined

  constructor(private readonly reading: Reading) {}

  node(line: Line, field: number): Key {
    const { names } = this.reading.builder
    const value = line.whole(field)
    if (field < line.count && value >= 0) {
      if (value > this.highest) this.highest = value
      return names.addNumber(value)
    }
    if (!/^\d+$/.test(line.text(field))) throw unexpected("a node number", line.text(field) || line.rest())
    this.highest = Math.max(this.highest, Math.min(Number(line.text(field)), limits.nodes + 1))
    return names.addText(line.text(field).replace(/^0+\B/, ""))
  }

  /** Adds "u v" or "u v weight", from this field to the end of the line. Either all edges have weights or none. */
  addEdge(line: Line, field: number, directed: Directed): void {
    const hasWeight = line.count === field + 3
    this.hasWeights ??= hasWeight
    if (line.count !== field + (this.hasWeights ? 3 : 2)) {
      if (line.unterminated && line.count < field + 3) throw cutShort(`it ends in ${quote(line.rest())}`)
      throw unexpected(this.hasWeights ? "two nodes and a weight" : "two nodes", line.rest())
    }
    const weight = hasWeight ? this.weight(line, field + 2) : 1
    this.reading.builder.addEdge(this.node(line, field), this.node(line, field + 1), weight, directed)
  }

  weight(line: Line, field: number): number {
    if (this.reading.options.unweighted) return 1
    this.reading.weight = "weight"
    return line.weight(field)
  }

  /** Adds the declared nodes that no edge named: 1 to `count`, or from 0 if the file numbers them so. */
  declareNodes(count: number): void {
    const { names, edgeCount } = this.reading.builder
    if (count > Math.max(names.size, FREE_NODES + NODES_PER_RECORD * edgeCount)) {
      throw absurd(`The header announces ${counted(count, "node")} for only ${counted(edgeCount, "edge")}.`)
    }
    // With ids beyond the count there is no telling which nodes were meant, and none is invented.
    if (this.highest <= count && names.size < count) {
      const first = names.hasNumber(0) && this.highest < count ? 0 : 1
      for (let node = first; node < first + count; node++) names.addNumber(node)
    }
    if (names.size !== count) this.reading.warn(disagreement(count, names.size, "node"))
  }

  /** For formats with no end mark, where too few edges are the only sign of a file that is cut short. */
  checkEdgeCount(count: number, last: Pick<Line, "unterminated">): void {
    const found = this.reading.builder.edgeCount
    if (found < count) {
      const evidence = `its header announces ${counted(count, "edge")}, but it has ${found}`
      throw cutShort(evidence, "Download or copy the file again. If it is whole, correct its header.")
    }
    if (found > count) this.reading.warn(disagreement(count, found, "edge"))
    if (last.unterminated && found > 0) this.reading.warn("The last line has no line end; check that it is whole.")
  }
}

/** These formats have at most one weight, which `--weight weight` names. */
export function checkWeightOption({ options, weight }: Reading): void {
  if (options.weight === undefined || options.weight.toLowerCase() === weight) return
  throw new UsageError({
    message: `There is no weight ${quote(options.weight)}: ${weight ? "this format has only one" : "the file has none"}.`,
    remedy: "Leave out --weight.",
  })
}

/** In a format with several numbers for each edge: the column of the weight, which is `usual` unless told; -1 to count hops. */
export function weightColumn(names: readonly string[], usual: string, reading: Reading): number {
  const { weight: wanted = usual, unweighted } = reading.options
  if (unweighted) return -1
  const alike = names.find((name) => wordsOf(name).join("") === wordsOf(wanted).join(""))
  const column = findColumn(names, "--weight", alike ?? wanted)
  reading.weight = names[column]
  return column
}

/** Refuses a line with fewer fields. */
export function requireFields(line: Line, count: number, what: string): void {
  if (line.count >= count) return
  throw line.unterminated ? cutShort(`it ends in ${quote(line.rest())}`) : unexpected(what, line.rest())
}
