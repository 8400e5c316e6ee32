/** REPETITA's topologies: "NODES n" and "EDGES m", each above a heading. An edge is one arc, between places in the list of nodes. */
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { announced, weightColumn } from "../records/numbered.js"
import { Sections } from "../records/sections.js"
import { words } from "../syntax/delimiter.js"

export const repetita: Format = {
  id: "repetita",
  has: ["node attributes"],
  claim: ({ rows }) =>
    /^NODES\s+\d+$/.test(rows[0]) && /^label\s/.test(rows[1]) && marked('its "NODES" and their heading'),
  read,
}

async function read(reading: Reading): Promise<void> {
  const sections = new Sections(reading)
  let isHeading = false
  let weight = -1
  const last = await reading.eachLine((line) => {
    if (line.count === 0) return
    const section = line.count === 2 && line.text(0)
    if (section === "NODES") sections.nodes = announced(line, 1, "nodes")
    else if (section === "EDGES") sections.edges = announced(line, 1, "edges")
    else if (!isHeading && sections.edges === undefined) sections.addNode(line, true)
    else if (!isHeading) sections.addEdge(line, 1, weight, true)
    else if (sections.edges !== undefined) weight = weightColumn(words(line.rest()), "weight", reading)
    isHeading = section === "NODES" || section === "EDGES"
  })
  sections.finish(last)
}
