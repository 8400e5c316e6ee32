/** Lists a folder's files. Its partitions belong to it; other sub-folders are looked into only if it holds no table itself. */
import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs"
import { basename, dirname, join, relative, resolve, sep } from "node:path"
import { InputError, listed, quote } from "../../base/errors.js"
import { shellWord } from "../../base/format.js"
import { overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { openFile, unreadable } from "../bytes/file.js"
import { within } from "../faults.js"
import { tablesOf } from "./choice.js"
import { DELTA, isLog, LOG_FOLDERS, loggedTables, notByItsFiles } from "./logs.js"
import type { Member, Request } from "./member.js"
import { withMembers } from "./members.js"
import { familyOf, isHidden, isPartition, matcher } from "./names.js"

const MOST_ENTRIES = 1_000_000

export async function withFolder<T>(dir: string, request: Request<T>): Promise<T> {
  const { wanted, options } = request
  refuseInsideLogged(dir)
  const own = list(dir, false, options)
  const tables = tablesOf(own.members)
  const hasLog = tables.some(({ kind }) => typeof kind === "object")
  const suffices =
    wanted === undefined ? tables.length > 0 : own.members.some(({ name }) => matcher(wanted, true)(name))
  if (hasLog || !suffices) return withMembers(list(dir, true, options).members, "directory", request)
  if (wanted === undefined && tables[0].kind !== "file") {
    const holdsParts = (name: string): boolean =>
      entriesOf(join(dir, name)).some((entry) => isPartition(entry.name) || familyOf(entry.name)?.certain)
    const passed = own.passed.filter(holdsParts)
    if (passed.length > 0) {
      request.warn(
        `The parts in ${listed(passed)} were not read: of the sub-folders, only those named like "year=2024" belong to a table.`,
      )
    }
  }
  return withMembers(own.members, "directory", request)
}

/** None, for a folder that can't be read. */
function entriesOf(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true })
  } catch {
    return []
  }
}

const logsIn = (dir: string): string[] =>
  LOG_FOLDERS.flatMap((folder) => entriesOf(join(dir, folder)).map(({ name }) => `${folder}/${name}`)).filter(isLog)

/** A table's data folder, or one of its partitions, says nothing of which files still count. */
function refuseInsideLogged(dir: string): void {
  const own = realpathSync(resolve(dir))
  if (logsIn(own).length > 0) return
  for (let path = own; isPartition(basename(path)) || /^(data|bucket-\d+)$/.test(basename(path)); ) {
    path = dirname(path)
    const [logged] = loggedTables(logsIn(path))
    if (!logged) continue
    if (logged.format !== DELTA) throw notByItsFiles(logged.format)
    throw new InputError({
      message: `This is a folder within the Delta Lake table ${quote(path, 1000)}, whose log says which files count.`,
      remedy: `Give the table's folder, with --member ${shellWord(relative(path, own).replaceAll(sep, "/"))}.`,
    })
  }
}

/** `passed` are the sub-folders that were not looked into. */
function list(dir: string, isDeep: boolean, { signal }: LoadOptions): { members: Member[]; passed: string[] } {
  const [members, passed]: [Member[], string[]] = [[], []]
  let count = 0
  const add = (name: string, size: number): void => void members.push(memberOf(name, join(dir, name), size, signal))
  /** `above` are the real paths of the folders on the way here. */
  const visit = (folder: string, above: ReadonlyArray<string>, isNeeded: boolean): void => {
    const real = realpathSync(join(dir, folder))
    // A link to a folder that holds the way here would lead in a circle.
    if (above.some((path) => path === real || path.startsWith(join(real, sep)))) return
    const names = isNeeded ? attempt(folder, () => readdirSync(real)) : entriesOf(real).map(({ name }) => name)
    for (const entry of names.sort()) {
      const name = folder + entry
      if (++count > MOST_ENTRIES) throw overLimit("files in a folder", MOST_ENTRIES)
      const stats = statsOf(join(dir, name))
      if (!stats && isPartition(entry) && !isHidden(name)) attempt(name, () => statSync(join(dir, name)))
      // A link that leads nowhere is a fault only if it is read.
      if (!stats || stats.isFile()) add(name, stats?.size ?? 1)
      else if (!stats.isDirectory()) continue
      else if (["_temporary", "_spark_metadata", ".hoodie"].includes(entry)) add(`${name}/`, 0)
      else if (isHidden(name)) continue
      else if (isDeep || isPartition(entry)) visit(`${name}/`, [...above, real], isPartition(entry))
      else passed.push(name)
    }
    if (!isDeep) for (const log of logsIn(real)) add(folder + log, 1)
  }
  visit("", [], true)
  return { members, passed }
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

function attempt<T>(name: string, action: () => T): T {
  try {
    return action()
  } catch (cause) {
    throw within(name || undefined, unreadable(cause))
  }
}

const memberOf = (name: string, path: string, size: number, signal: LoadOptions["signal"]): Member => ({
  name,
  size,
  open(onProgress) {
    async function* chunks(): AsyncGenerator<Buffer> {
      const file = await openFile(path, { signal, onProgress })
      try {
        yield* file.chunks
      } finally {
        file.close()
      }
    }
    return { name, chunks: chunks(), inPlace: { path, size } }
  },
})
