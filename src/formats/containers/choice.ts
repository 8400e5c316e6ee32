/** Which tables an archive or a folder holds, by their files' names, and which table or sheet is read. */
import { posix } from "node:path"
import { InputError, listed, quote } from "../../base/errors.js"
import { counted, shellWord } from "../../base/format.js"
import { type Logged, loggedTables } from "./logs.js"
import { type Member, NoSuchMember, type Request } from "./member.js"
import {
  familyOf,
  foldersOf,
  isContainer,
  isHidden,
  isPartition,
  isTable,
  matcher,
  mayBeData,
  patternOf,
} from "./names.js"

export interface Table {
  /** What --member calls it. */
  readonly name: string
  readonly files: ReadonlyArray<string>
  /** A guess is files that only seem to be parts. */
  readonly kind: "file" | "parts" | "guess" | Logged
  /** What is left of --member for a file that is a container itself. */
  readonly inner?: string
}

type Listing = ReadonlyArray<Pick<Member, "name" | "size">>
type Wish = Pick<Request<unknown>, "wanted" | "chosen">

const file = (name: string): Table => ({ name, files: [name], kind: "file" })

export function tablesOf(members: Listing): Table[] {
  const logs = loggedTables(members.map(({ name }) => name))
  const groups = new Map<unknown, Array<Listing[number]>>(logs.map((log) => [log, []]))
  for (const member of members) {
    const log = logs.find(({ root }) => member.name.startsWith(root))
    if (!log && !mayBeData(member.name)) continue
    const key = log ?? familyOf(member.name)?.key ?? member
    if (!groups.get(key)?.push(member)) groups.set(key, [member])
  }
  return [...groups].flatMap(([key, group]): Table[] => {
    const files = group.filter(({ size }) => size > 0).map(({ name }) => name)
    const log = logs.find((each) => each === key)
    if (log) return [{ name: log.root.slice(0, -1) || ".", files, kind: log }]
    const kind = files.length > 0 && kindOf(group.map(({ name }) => name))
    return kind ? [{ name: nameOf(files), files, kind }] : files.map(file)
  })
}

/** Files that are merely numbered are parts if they count from 0, as programs do and people don't. */
function kindOf(names: ReadonlyArray<string>): "parts" | "guess" | undefined {
  const families = names.map(familyOf)
  if (families[0]?.certain) return "parts"
  if (names.length === 1) return undefined
  const numbers = new Set(families.map((family) => family?.number))
  const fromZero = [...numbers].every((number) => number !== undefined && number < numbers.size)
  if (fromZero && names.every((name) => /(^|\/)\d+\.|\d{5}\.[^/]*$/.test(name))) return "parts"
  return fromZero || names.every((name) => foldersOf(name).some(isPartition)) ? "guess" : undefined
}

function nameOf(files: ReadonlyArray<string>): string {
  const folders = foldersOf(files[0]).map((folder) => (isPartition(folder) ? folder.replace(/=.*/s, "=*") : folder))
  return [...folders, patternOf(files.map((name) => posix.basename(name)))].join("/")
}

export function chooseTable(members: Listing, wish: Wish, holder: string): Table {
  const { wanted } = wish
  const tables = tablesOf(members)
  const filled = members.filter(({ size }) => size > 0).map(({ name }) => name)
  const others = tables.length > 0 ? tables.map(({ name }) => name) : filled.filter((name) => !isHidden(name))
  return theOnly(wanted === undefined ? tables : tablesFor(wanted, members, tables), others, wish, holder)
}

function tablesFor(wanted: string, members: Listing, tables: ReadonlyArray<Table>): Table[] {
  const filled = members.filter(({ size }) => size > 0).map(({ name }) => name)
  if (filled.includes(wanted)) return [file(wanted)]
  const named = tables.filter(({ name }) => name === wanted)
  if (named.length === 1) return named
  const fromRoot = filled.filter(matcher(wanted, true))
  const names = fromRoot.length > 0 ? fromRoot : filled.filter(matcher(wanted))
  if (names.length === 0) {
    const outer = filled.find((name) => wanted.startsWith(`${name}/`))
    if (outer) return [{ ...file(outer), inner: wanted.slice(outer.length + 1) }]
    return tables.length === 1 && isContainer(tables[0].name) ? [{ ...tables[0], inner: wanted }] : []
  }
  if (names.length === 1 && `/${names[0]}`.normalize().endsWith(`/${wanted}`.normalize())) return [file(names[0])]
  const matched = new Set(names)
  const narrowed = tables
    .map((table) => ({ ...table, files: table.files.filter((name) => matched.has(name)) }))
    .filter(({ files }) => files.length > 0)
  if (!wanted.includes("*") || narrowed.some(({ kind }) => typeof kind === "object")) return narrowed
  const files = narrowed.flatMap((table) => table.files)
  return files.length > 0 ? [{ name: wanted, files, kind: files.length > 1 ? "parts" : "file" }] : []
}

/** Of the sheets that hold anything. */
export function chooseSheet(names: ReadonlyArray<string>, wish: Wish): string {
  const { wanted } = wish
  const unasked = names.length === 1 ? names : names.filter(mayBeData)
  const found = wanted === undefined ? unasked : names.filter((name) => name === wanted)
  return theOnly(found.map(file), names, wish, "workbook").name
}

function theOnly(found: ReadonlyArray<Table>, others: ReadonlyArray<string>, wish: Wish, holder: string): Table {
  if (found.length === 1) return found[0]
  const names = (found.length > 0 ? found.map(({ name }) => name) : others).map((name) => wish.chosen + name)
  if (names.length === 0) {
    throw new InputError({ message: `The ${holder} is empty.`, remedy: "Give the path of a graph's file." })
  }
  if (wish.wanted !== undefined && found.length === 0) {
    throw new NoSuchMember({
      message: `The ${holder} has no member ${quote(wish.wanted)}.`,
      remedy: `Give --member one of ${listed(names)}.`,
    })
  }
  const areAlike = found.length > 0 && new Set(names.map((name) => name.replace(/\d+/g, "0"))).size === 1
  const together =
    areAlike && holder !== "workbook" && isTable(names[0])
      ? ` If they are the parts of one table, pass --member ${shellWord(names[0].replace(/\d+/g, "*"))}.`
      : ""
  throw new InputError({
    message: `The ${holder} has ${found.length > 0 ? counted(found.length, "member") : "nothing"} that could be read: ${listed(names)}.`,
    remedy: `Choose one with --member.${together}`,
  })
}
