/** What the topology generator BRITE writes: its model, "Nodes: ( n )" and "Edges: ( m )". */
import { unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { weightColumn } from "../records/numbered.js"
import { Sections } from "../records/sections.js"

const COLUMNS = ["id", "from", "to", "length", "delay", "bandwidth"]
/** "U" for a two-way edge, or "D". */
const DIRECTION = 9

export const brite: Format = {
  id: "brite",
  claim: ({ start }) => /^Topology:\s*\(\s*\d+ Nodes/.test(start) && marked("its first line"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const sections = new Sections(reading)
  const weight = weightColumn(COLUMNS, "length", reading)
  let section: "nodes" | "edges" | undefined
  const last = await reading.eachLine((line) => {
    if (line.count === 0) return
    if (line.whole(0) < 0) {
      const [, name, count] = /^(Nodes|Edges):\s*\(\s*(\d+)\s*\)/.exec(line.rest()) ?? []
      if (!name && section) throw unexpected("a node or an edge", line.rest())
      if (!name) return
      section = name === "Nodes" ? "nodes" : "edges"
      sections[section] = Number(count)
    } else if (section === "edges") sections.addEdge(line, 1, weight, line.text(DIRECTION) === "D")
    else sections.addNode(line)
  })
  sections.finish(last)
}
