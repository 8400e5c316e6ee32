/** Tables that have a log, and keep the files of their old versions beside those that count. */
import { InputError } from "../../base/errors.js"
import { isPartition, UUID } from "./names.js"

export interface Logged {
  /** With its article. */
  readonly format: string
  /** The table's folder: empty, or ending in "/". */
  readonly root: string
}

export const DELTA = "a Delta Lake"

/** The folders in which a log may be. */
export const LOG_FOLDERS = ["_delta_log", "metadata", ".hoodie", "snapshot"]

/** The first group of each is the table's folder. Delta comes first, since it may keep a log for Iceberg's readers too. */
const LOGS: ReadonlyArray<readonly [format: string, file: RegExp]> = [
  [DELTA, /^(|.*\/)_delta_log\//],
  ["an Iceberg", /^(|.*\/)metadata\/([^/]*\.metadata\.json(\.gz)?|snap-[^/]*\.avro)$/],
  ["a Hudi", /^(|.*\/)\.hoodie\//],
  ["a Paimon", /^(|.*\/)snapshot\/snapshot-\d+$/],
]

/** Data files that tell their table's format even where the log is not at hand. */
const DATA_FILES: ReadonlyArray<readonly [format: string, file: RegExp]> = [
  ["an Iceberg", new RegExp(`(^|/)\\d{5}-\\d+-${UUID}[-\\w]*\\.parquet$`)],
  ["a Hudi", new RegExp(`(^|/)(${UUID}-\\d+_\\d+-\\d+-\\d+_\\d+\\.parquet|\\.hoodie_partition_metadata[^/]*)$`)],
  ["a DuckLake", new RegExp(`(^|/)ducklake-${UUID}[-\\w]*\\.parquet$`)],
]

export const isLog = (name: string): boolean => LOGS.some(([, file]) => file.test(name))

export function loggedTables(names: ReadonlyArray<string>): Logged[] {
  const formats = new Map<string, string>()
  for (const [format, file] of LOGS) {
    for (const name of names) {
      const root = file.exec(name)?.[1]
      if (root !== undefined && !formats.has(root)) formats.set(root, format)
    }
  }
  for (const name of names) {
    const format = DATA_FILES.find(([, file]) => file.test(name))?.[0]
    if (!format || [...formats.keys()].some((root) => name.startsWith(root))) continue
    const folders = name.split("/").slice(0, -1)
    while (isPartition(folders.at(-1) ?? "")) folders.pop()
    formats.set(folders.map((folder) => `${folder}/`).join(""), format)
  }
  // The innermost first.
  return [...formats].map(([root, format]) => ({ root, format })).sort((a, b) => b.root.length - a.root.length)
}

export const notByItsFiles = (format: string, reason = "its log is not read"): InputError =>
  new InputError({
    message: `This is ${format} table, whose files may hold rows that were deleted or replaced, and ${reason}.`,
    remedy: "Export its current rows as Parquet or CSV, with a tool that reads the table, and give that file.",
  })
