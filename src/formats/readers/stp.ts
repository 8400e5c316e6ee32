/** SteinLib's STP, also as the PACE 2018 challenge and the Steiner forest collections write it. */

import { at, cutShort, disagreement, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import { toNumber } from "../numbers.js"
import type { Reading } from "../reading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [EDGE, ARC, HASH] = Buffer.from("EA#")

export const stp: Format = {
  id: "stp",
  claim: ({ rows }) => /^(33D32945\b|SECTION\s+(Graph|Comments?)$)/i.test(rows[0]) && marked("its first line"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const { builder } = reading
  const graph = new NumberedGraph(reading)
  const terminals = new Terminals()
  const stated: { nodes?: number; edges?: number } = {}
  const positions: Array<[node: number, x: number, y: number]> = []
  let section: string | undefined

  function graphLine(keyword: string, line: Line): void {
    if (keyword === "e" || keyword === "a") graph.addEdge(line, 1, keyword === "a")
    else if (keyword === "nodes") stated.nodes = announced(line, 1, "nodes")
    else if (keyword === "edges" || keyword === "arcs") stated.edges = (stated.edges ?? 0) + announced(line, 1, "edges")
    else if (line.count > 2 || !/^[a-z]{3}/.test(keyword)) throw unexpected('an edge such as "E 1 2 7"', line.rest())
  }

  const last = await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH) return
    const keyword = line.is(0, EDGE) ? "e" : line.is(0, ARC) ? "a" : line.text(0).toLowerCase()
    if (keyword === "section") section = line.rest(1).toLowerCase()
    else if (keyword === "end") section = undefined
    else if (section === "graph") graphLine(keyword, line)
    else if (section === "terminals") terminals.add(keyword, line)
    else if (section === "coordinates" && /^dd+$/.test(keyword) && line.count > 3) {
      positions.push([line.whole(1), toNumber(line.text(2)), toNumber(line.text(3))])
    } else if (section === undefined && (keyword === "e" || keyword === "a"))
      throw malformed("An edge is in no section.")
  })
  if (section !== undefined) throw at(last.number, cutShort("its last section has no END"))
  if (stated.nodes === undefined) throw malformed('There is no "SECTION Graph" with a "Nodes" line.')
  if (stated.edges !== undefined && stated.edges !== builder.edgeCount) {
    reading.warn(disagreement(stated.edges, builder.edgeCount, "edge"))
  }
  graph.declareNodes(stated.nodes)
  for (const [node, x, y] of positions) if (node >= 0 && builder.names.hasNumber(node)) builder.place(node, x, y)
  terminals.finish(reading)
  checkWeightOption(reading)
}

/** "T v" is a terminal. "TP u v" is a pair to connect, or in prize-collecting files a terminal and its prize. */
class Terminals {
  private stated = 0
  private readonly singles: Array<{ nodes: number[]; line: number }> = []
  private readonly pairs: Array<{ nodes: number[]; line: number }> = []

  add(keyword: string, line: Line): void {
    const node = (field: number): number => (field < line.count ? line.whole(field) : -1)
    if (keyword === "terminals") this.stated = node(1)
    else if (keyword === "t" || keyword === "root") this.singles.push({ nodes: [node(1)], line: line.number })
    else if (keyword === "tp") this.pairs.push({ nodes: [node(1), node(2)], line: line.number })
  }

  finish(reading: Reading): void {
    const { names, terminals } = reading.builder
    const isNode = (node: number): boolean => node >= 0 && names.hasNumber(node)
    const prizes = this.stated === this.pairs.length && !this.pairs.every(({ nodes }) => isNode(nodes[1]))
    if (prizes) reading.warn("The TP lines give prizes, not pairs of terminals, and are ignored.")
    const pairs = prizes ? [] : this.pairs
    for (const { nodes, line } of [...this.singles, ...pairs]) {
      if (!nodes.every(isNode)) throw at(line, malformed("This terminal is not a node of the graph."))
    }
    if (this.singles.length > 0) terminals.push(this.singles.map(({ nodes }) => nodes[0]))
    for (const { nodes } of pairs) terminals.push(nodes)
  }
}
