/** TNTP's trips: metadata, and then "Origin 1" above entries such as "2 : 10.0;". */
import { number } from "../../base/format.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, unexpected } from "../faults.js"
import { toNumber } from "../numbers.js"
import { Line } from "../syntax/lines.js"
import type { Visitor } from "./cells.js"

export const areTrips = (start: string): boolean =>
  /^\s*(<(NUMBER OF ZONES|TOTAL OD FLOW)>|Origin\s+\d+\s*\n\s*\d+\s*:)/i.test(start)

/** The stated total is rounded, and so are the entries. */
const TOLERANCE = 1e-3

/** Entries of 0 are no demands. Resolves to the warnings. */
export async function readTrips(text: Chunks, visitor: Visitor): Promise<string[]> {
  visitor.columns(["from", "to", "amount"].map((name) => ({ name, type: "text" })))
  let origin: string | undefined
  let [stated, total] = [Number.NaN, 0]
  await new Line().scan(text, (line) => {
    const content = line.rest()
    if (/^<TOTAL OD FLOW>/i.test(content)) stated = toNumber(line.text(3))
    if (content === "" || /^[<~]/.test(content)) return
    const [heading = "", named = origin] = /^Origin\s+(\d+)/i.exec(content) ?? []
    origin = named
    for (const entry of content.slice(heading.length).split(";")) {
      if (entry.trim() === "") continue
      const [to, amount, ...more] = entry.split(":").map((part) => part.trim())
      if (origin === undefined || amount === undefined || more.length > 0)
        throw at(line.number, unexpected('"Origin 1", or a destination and its trips as in "2 : 10.0;"', entry.trim()))
      total += toNumber(amount)
      if (toNumber(amount) !== 0) visitor.row([origin, to, amount], line.number)
    }
  })
  if (!(Math.abs(total - stated) > TOLERANCE * stated)) return []
  return [`The metadata announces a flow of ${number(stated)}, but the file has ${number(total)}. It may be cut short.`]
}
