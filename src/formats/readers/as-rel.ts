/**
 * CAIDA's AS relationships: "provider|customer|-1" or "peer|peer|0", and in serial-2 the source of the inference.
 * Either kind of link carries traffic both ways.
 */

import { malformed, unexpected } from "../faults.js"
import { type Format, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { most } from "../records/heading.js"
import { checkWeightOption, NumberedGraph } from "../records/numbered.js"

const [BAR, HASH] = Buffer.from("|#")

const isRelationship = (row: string): boolean => /^\d+\|\d+\|(-1|0|1)(\|[a-z,]*)?$/i.test(row)

export const asRel: Format = {
  id: "as-rel",
  claim: ({ rows }) =>
    (rows.every(isRelationship) || (most(rows, isRelationship) && rows.some((row) => row.includes("|-1")))) &&
    shaped('its lines "1|2|-1"'),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH) return
    if (line.count < 3) throw unexpected('a relationship such as "1|2|-1"', line.rest())
    if (line.whole(2) > 2) {
      throw malformed(`${line.text(2)} is not an AS relationship.`, "If the column holds weights, pass --format csv.")
    }
    reading.builder.addEdge(graph.node(line, 0), graph.node(line, 1), 1, false)
  }, BAR)
  checkWeightOption(reading)
}
