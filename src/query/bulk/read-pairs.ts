/** Pairs of nodes, from a file or from the caller. */
import { InputError } from "../../base/errors.js"
import { pause } from "../../base/pause.js"
import type { Place } from "../../formats/faults.js"
import { at, located } from "../../formats/faults.js"
import type { ListRead } from "../../formats/lists/list.js"
import { type ListedPair, type PairReading, readPairs } from "../../formats/lists/pairs.js"
import type { LookUp } from "./look-up.js"
import type { BulkOptions, DemandList, PairColumns } from "./options.js"

export interface Pair extends ListedPair {
  /** Both are -1 if the graph lacks either. */
  readonly source: number
  readonly target: number
}

type Reader = Pick<PairReading, "flag" | "names" | "areDemands" | "signal" | "begin" | "drain"> & {
  visit(pair: Pair, place: Place): void
}

const PIECE = 4096

export async function eachPair(
  list: DemandList,
  lookUp: LookUp,
  options: BulkOptions & PairColumns & Pick<PairReading, "amount">,
  reader: Reader,
): Promise<Pick<ListRead, "hasSemicolons">> {
  const nameOf = lookUp.namesOf(list)
  const visit: PairReading["visit"] = ({ from: given, to: wanted, amount, kept }, place) => {
    const [from, to] = [nameOf(given), nameOf(wanted)]
    let [source, target] = [lookUp.node(from), lookUp.node(to)]
    if (source < 0 || target < 0) {
      lookUp.miss(source < 0 ? from : to, place)
      source = target = -1
    }
    reader.visit({ from, to, source, target, amount, kept }, place)
  }
  const { encoding, member, source, target, amount, keepColumns, allowUnknown } = options
  const reading = { ...reader, encoding, member, source, target, amount, keepColumns, allowUnknown, visit }
  if (typeof list !== "string") return fromMemory(list, reading).then(() => ({ hasSemicolons: false }))
  const read = await readPairs(list, reading)
  lookUp.warnings.push(...read.warnings)
  return read
}

async function fromMemory(
  list: Exclude<DemandList, string>,
  { flag, areDemands, signal, begin, visit, drain }: PairReading,
): Promise<void> {
  begin([])
  let count = 0
  for await (const item of list) {
    const place = `item ${++count}`
    try {
      if (!Array.isArray(item) || item.length < 2) throw notAPair()
      const amount = areDemands ? String(item[2] ?? 1) : undefined
      visit({ from: String(item[0]), to: String(item[1]), amount, kept: [] }, place)
    } catch (error) {
      throw located(flag.slice(2), at(place, error))
    }
    if (count % PIECE === 0) await pause(signal).then(drain)
  }
}

const notAPair = (): InputError =>
  new InputError({ message: "This is not a pair.", remedy: "Give each as [from, to]." })
