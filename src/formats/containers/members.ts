/** The one way from the files of a folder, a zip or a tar to a table: a file, or parts that are read as one. */
import { InputError, listed } from "../../base/errors.js"
import { counted, shellWord } from "../../base/format.js"
import type { Partition } from "../bytes/source.js"
import { chooseTable, type Table } from "./choice.js"
import { DELTA, notByItsFiles } from "./logs.js"
import type { Member, Request } from "./member.js"
import { familyOf, foldersOf, isPartition, isTable, partitionOf, withoutPacking } from "./names.js"
import { snapshotWarning } from "./snapshots.js"

/** Numbers count as numbers, so that part 10 follows part 9. */
const sortKey = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))

export async function withMembers<T>(
  listing: ReadonlyArray<Member>,
  holder: "directory" | "archive",
  request: Request<T>,
): Promise<T> {
  const { wanted, chosen, options } = request
  const members = new Map(listing.map((member) => [member.name, member]))
  const table = chooseTable([...members.values()], request, holder)
  const files = await filesOf(table, members, request.warn)
  const [[first, partition]] = files
  const isPlain = partition.size === 0 || (table.kind === "file" && !isTable(first) && !familyOf(first)?.certain)
  if (files.size === 1 && isPlain) {
    const packed = (members.get(first) as Member).open(options.onProgress)
    const member = table.kind === "file" || holder === "archive" ? first : wanted
    const inner = {
      wanted: table.inner,
      chosen: wanted === undefined || wanted === table.inner ? chosen : `${chosen}${first}/`,
    }
    return request.enter({ ...packed, member }, inner).finally(() => packed.chunks.return(undefined).catch(() => {}))
  }
  const parts = [...files]
    .map(([name, partition]) => ({ ...(members.get(name) as Member), partition, key: sortKey(name) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
  const names = parts.map(({ name }) => name)
  const snapshots = snapshotWarning(names, typeof table.kind === "object", chosen)
  if (snapshots) request.warn(snapshots)
  else if (table.kind === "guess" && names.length > 1) {
    request.warn(
      `${counted(names.length, "file")} were read as the parts of one table: ${listed(names)}. If they are separate, choose one, as with --member ${shellWord(chosen + names[0])}.`,
    )
  }
  return (await import("./parts.js")).withParts(parts, request)
}

async function filesOf(
  { kind, files }: Table,
  members: ReadonlyMap<string, Member>,
  warn: Request<unknown>["warn"],
): Promise<Map<string, Partition>> {
  if (typeof kind !== "object") {
    if (kind !== "file") {
      checkWhole(files, members, warn)
      refuseCopies(files)
    }
    return new Map(files.map((name) => [name, partitionOf(name)]))
  }
  if (kind.format !== DELTA) throw notByItsFiles(kind.format)
  const chosen = new Set(files)
  const current = [...(await (await import("./delta.js")).currentFiles(kind.root, members))]
  const kept = current.filter(([name]) => chosen.has(name))
  if (kept.length > 0) return new Map(kept)
  throw new InputError({
    message: "None of these files is in the current version of the Delta Lake table.",
    remedy: "Give --member the table's folder, or leave it out.",
  })
}

function checkWhole(
  files: ReadonlyArray<string>,
  members: ReadonlyMap<string, Member>,
  warn: Request<unknown>["warn"],
): void {
  const folders = foldersOf(files[0])
  while (isPartition(folders.at(-1) ?? "")) folders.pop()
  const holds = (folder: string): boolean => {
    const path = [...folders, folder, ""].join("/")
    return [...members.keys()].some((name) => name.startsWith(path))
  }
  if (holds("_spark_metadata")) {
    warn(
      "Read every part, and not Spark's log of those that a stream committed. If the stream ever failed, export the table with Spark.",
    )
  }
  if (holds("_temporary")) {
    throw new InputError({
      message: "The folder is still being written: it holds _temporary.",
      remedy: "Let the job finish.",
    })
  }
  const [, start, digits, end] = /^(.*)\d{5}-of-(\d{5})(.*)$/s.exec(files[0]) ?? []
  for (let part = 0; part < Number(digits ?? 0); part++) {
    const name = `${start}${String(part).padStart(5, "0")}-of-${digits}${end}`
    // Some writers count from 1.
    if (members.has(name) || (part === 0 && members.has(`${start}${digits}-of-${digits}${end}`))) continue
    throw new InputError({ message: `The part ${listed([name])} is missing.`, remedy: "Copy all the parts." })
  }
}

/** What people and file browsers add to the name of a copy. */
const COPY = /( \(\d+\)|[-_. ]+(copy|kopie|old|bak|backup|orig)( \d+)?)(?=(\.[a-z]+)*$)/i

/** A copy beside its part would count each of its rows twice. */
function refuseCopies(files: ReadonlyArray<string>): void {
  const originals = new Map<string, string>()
  for (const name of files) {
    const original = withoutPacking(name).replace(COPY, "")
    const other = originals.get(original)
    originals.set(original, name)
    if (other === undefined) continue
    throw new InputError({
      message: `The parts ${listed([other, name])} seem to be copies of each other.`,
      remedy: "Remove one, or move it elsewhere.",
    })
  }
}
