/** Forwarding by ranges of labels. The header is the destination's label, and never changes. */
import { ByteReader } from "../../../tables/codecs/bytes.js"
import { DELIVER, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../../tables/router.js"
import { reaches } from "../place.js"
import { type RangeReader, RangeTable, readLabel, readPackedRanges } from "./table.js"

function layout(code: number, readRanges?: RangeReader): Layout {
  function read({ own, degree }: Table): RangeTable {
    const reader = new ByteReader(own)
    const table = new RangeTable(reader, degree, readRanges)
    reader.end()
    return table
  }
  return {
    code,
    open(table) {
      const ranges = read(table)
      const forward = (header: Uint8Array): Step => {
        const label = readLabel(header)
        if (label === ranges.place.node) return DELIVER
        return reaches(ranges.place, label) ? forwardOn(ranges.portToward(label), header) : UNREACHABLE
      }
      return { send: forward, forward }
    },
    entries: (table) => read(table).entries(),
    describeAddress: (address) => ({ label: readLabel(address) }),
  }
}

export const intervalLayout = layout(9)
export const firstNetTreeLayout = layout(32, readPackedRanges)
