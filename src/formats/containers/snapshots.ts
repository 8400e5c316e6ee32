/** Parts that seem to be copies of a whole network at several times, and not pieces of one. */
import { posix } from "node:path"
import { listed } from "../../base/errors.js"
import { counted, shellWord } from "../../base/format.js"
import { wordsOf } from "../records/words.js"
import { foldersOf, isPartition, UUID } from "./names.js"

const TIME_WORD =
  /^(dt|ds|ts|date|datetime|day|hour|week|month|quarter|year|yyyy|mm|dd|hh|time|timestamp|period|epoch|snapshot|version|revision|run|batch|scenario|seed|asof)$/
const DATE = /(?<!\d)(19|20)\d\d([-_.]?(0[1-9]|1[0-2])[-_.]?(0[1-9]|[12]\d|3[01])|[-_.](0[1-9]|1[0-2]))(?!\d)/
/** Spark and pyarrow give each write an id, and number its parts from 0. */
const WRITTEN = new RegExp(`^(?:part-\\d+-(${UUID})|(${UUID})-\\d+\\.)`)

function isTime(folder: string): boolean {
  const words = isPartition(folder) ? wordsOf(folder.split("=")[0]) : []
  return (
    DATE.test(folder) ||
    /^((19|20)\d\d|v\d+)$/.test(folder) ||
    [...words, words.join("")].some((word) => TIME_WORD.test(word))
  )
}

/** The part's folders and date that tell its time, as a pattern for --member. */
function timeOf(name: string, varies: (folder: string) => boolean): string {
  const folders = foldersOf(name).map((folder) => (isTime(folder) && varies(folder) ? folder : "*"))
  const date = DATE.exec(posix.basename(name).replace(new RegExp(UUID, "g"), ""))?.[0]
  const pattern = [...folders, date ? `*${date}*` : "*"].join("/")
  return pattern.replace(/^(\*(\/|$))+|(\/\*)+$/g, "")
}

/** `names` are in order. A log already tells the writes that count from those that don't. */
export function snapshotWarning(names: ReadonlyArray<string>, isLogged: boolean, chosen: string): string | undefined {
  const shared = new Set(
    foldersOf(names[0]).filter((folder) => names.every((name) => foldersOf(name).includes(folder))),
  )
  const times = [...new Set(names.map((name) => timeOf(name, (folder) => !shared.has(folder))))].filter(Boolean)
  const pick = (pattern: string): string => `choose one, as with --member ${shellWord(chosen + pattern)}.`
  if (times.length > 1) {
    return `The parts look like ${counted(times.length, "snapshot")} (${listed(times)}), which were merged into one table. If each is complete, ${pick(times[times.length - 1])}`
  }
  const writes = isLogged ? [] : repeatedWrites(names)
  if (writes.length === 0) return undefined
  return `The parts come from ${counted(writes.length, "separate write")}, which were merged into one table. If each is a complete snapshot, ${pick(`*${writes[0]}*`)}`
}

/** The ids of writes that left the same part in the same folder. */
function repeatedWrites(names: ReadonlyArray<string>): string[] {
  const [ids, places] = [new Set<string>(), new Set<string>()]
  let count = 0
  for (const name of names) {
    const id = WRITTEN.exec(posix.basename(name))?.slice(1).join("")
    if (id === undefined) continue
    ids.add(id)
    places.add(name.replace(id, ""))
    count++
  }
  return places.size < count ? [...ids] : []
}
