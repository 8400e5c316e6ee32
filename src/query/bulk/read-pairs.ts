/** Pairs of nodes, from a file or from the caller. */
import { InputError } from "../../base/errors.js"
import { pause } from "../../base/pause.js"
import type { Place } from "../../formats/faults.js"
import { at, located } from "../../formats/faults.js"
import { type PairReading, readPairs } from "../../formats/lists/pairs.js"
import type { Row } from "../../formats/writers/tidy.js"
import type { LookUp } from "./look-up.js"
import type { BulkOptions, DemandList, PairColumns } from "./options.js"

export interface Pair {
  readonly from: string
  readonly to: string
  /** Both are -1 if the graph lacks either. */
  readonly source: number
  readonly target: number
  readonly others: Row
}

type Reader = Pick<PairReading, "flag" | "signal" | "choose" | "drain"> & { visit(pair: Pair, place: Place): void }

const PIECE = 4096

export async function eachPair(
  list: DemandList,
  lookUp: LookUp,
  options: BulkOptions & PairColumns,
  reader: Reader,
): Promise<void> {
  const nameOf = lookUp.namesOf(list)
  const visit: PairReading["visit"] = (given, wanted, others, place) => {
    const [from, to] = [nameOf(given), nameOf(wanted)]
    let [source, target] = [lookUp.node(from), lookUp.node(to)]
    if (source < 0 || target < 0) {
      lookUp.miss(source < 0 ? from : to, place)
      source = target = -1
    }
    reader.visit({ from, to, source, target, others }, place)
  }
  const { encoding, source, target, allowUnknown } = options
  const reading = { ...reader, encoding, source, target, allowUnknown, visit }
  if (typeof list === "string") lookUp.warnings.push(...(await readPairs(list, reading)))
  else await fromMemory(list, reading)
}

async function fromMemory(
  list: Exclude<DemandList, string>,
  { flag, signal, choose, visit, drain }: PairReading,
): Promise<void> {
  const hasAmounts = flag === "--demands"
  choose(hasAmounts ? [{ name: "amount", type: "number" }] : [])
  let count = 0
  for await (const item of list) {
    const place = `item ${++count}`
    try {
      if (!Array.isArray(item) || item.length < 2) throw notAPair()
      visit(String(item[0]), String(item[1]), hasAmounts ? [item[2] ?? 1] : [], place)
    } catch (error) {
      throw located(flag.slice(2), at(place, error))
    }
    if (count % PIECE === 0) await pause(signal).then(drain)
  }
}

const notAPair = (): InputError =>
  new InputError({ message: "This is not a pair.", remedy: "Give each as [from, to]." })
