/** What the topology generator Inet writes: "n m", then n lines "id x y" and m lines "u v weight". */
import { unexpected } from "../faults.js"
import { type Evidence, type Format, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { announced, weightColumn } from "../records/numbered.js"
import { Sections } from "../records/sections.js"

export const inet: Format = {
  id: "inet",
  claim: (evidence) => isInet(evidence) && shaped("its counts, and then a line for each node in order"),
  read,
}

/** A weighted tree under a line of counts starts the same way, but has only m lines, and no node beyond n. */
function isInet({ rows: [first], fields: [, ...body], text, complete }: Evidence): boolean {
  const [nodes, edges] = (/^(\d+)\s+(\d+)$/.exec(first) ?? []).slice(1).map(Number)
  const listed = body.slice(0, nodes)
  if (!(nodes > 1 && listed.length > 1 && listed.every((row, at) => row.length === 3 && row[0] === String(at))))
    return false
  const beyond = listed.some((row) => Number(row[1]) > nodes)
  const lines = text.trim().split(/\n\s*/)
  if (complete && lines.length === 1 + edges) return beyond
  if (complete && lines.length === 1 + nodes + edges) return true
  // Only as many nodes as a sample shows can be checked. In a large file, positions are all over the plane.
  const scattered = listed.filter((row, at) => Math.abs(Number(row[1]) - at) > 1).length > listed.length / 2
  return (
    beyond ||
    (!complete &&
      scattered &&
      edges > nodes &&
      lines.slice(1, nodes + 1).every((line, at) => Number.parseInt(line, 10) === at))
  )
}

async function read(reading: Reading): Promise<void> {
  const sections = new Sections(reading)
  const weight = weightColumn(["u", "v", "weight"], "weight", reading)
  const last = await reading.eachLine((line) => {
    if (line.count === 0) return
    if (sections.edges === undefined) {
      sections.nodes = announced(line, 0, "nodes")
      sections.edges = announced(line, 1, "edges")
    } else if (sections.nodesRead === sections.nodes) sections.addEdge(line, 0, weight, false)
    else if (line.whole(0) === sections.nodesRead) sections.addNode(line)
    else throw unexpected(`the node ${sections.nodesRead}`, line.rest())
  })
  sections.finish(last)
}
