/** What a member's name says: that it is no data, that it is a part of a table, and which partition it is in. */
import { posix } from "node:path"
import { unescape as percentDecoded } from "node:querystring"
import type { Partition } from "../bytes/source.js"

/** What systems and frameworks leave beside a user's files. */
const HIDDEN =
  /(^|\/)(\.[^./]|_SUCCESS|_(common_|spark_)?metadata|_(started|committed)_|_temporary\/|__MACOSX|Thumbs\.db$)|\$folder\$$/
/** What comes with a graph: notes, pictures, code, and KONECT's descriptions. */
const COMPANION =
  /(^|\/)(readme|licen[cs]e|copying|citation|(meta|ent|rel)\.)[^/]*$|\.(md|pdf|html?|png|jpe?g|svg|bib|py|r|m|sh|crc|md5|sha\d+)$/i

export const isHidden = (name: string): boolean => HIDDEN.test(name)

export const mayBeData = (name: string): boolean => !isHidden(name) && !COMPANION.test(name)

export const UUID = "[\\da-f]{8}(?:-?[\\da-f]{4}){3}-?[\\da-f]{12}"
const PACKING = /\.(gz|gzip|bz2|xz|zstd?|snappy|deflate|lz4)$/i
const TABLE = /\.(csv|tsv|txt|parquet|parq|pq|json|jsonl|ndjson)$/i
/** As Spark, Hadoop, Dask, DuckDB, Snowflake, Hive, Trino, pyarrow and Ray name the parts of a table. */
const PART = new RegExp(
  `^(part[-._]|data_\\d+(_\\d+)*(\\.|$)|\\d+\\.part$|\\d{6}_\\d+(_copy_\\d+)?$|\\d{8}_\\d{6}_\\d{5}_|(data_|\\d+[-_])?${UUID}([-_]\\d+)*(\\.\\w+)*\\.(parquet|csv)$)`,
)
/** Beam, Redshift, Glue and Ray put the table's name in front. */
const NAMED_PART = /^(.*?)[-_.]?(\d{5}-of-\d{5}|\d{4}_part_\d\d|part-([rm]-)?\d{5}|\d{6}_\d{6}\.parquet$)/
const NUMBERED = /^(|.*\D)(\d+)(\.[a-z]+)*$/i
const PARTITION = /^([^=]+)=(.*)$/s

export const isPartition = (folder: string): boolean => PARTITION.test(folder)

export const foldersOf = (name: string): string[] => name.split("/").slice(0, -1)

export const withoutPacking = (name: string): string => name.replace(PACKING, "")

export const isTable = (name: string): boolean => TABLE.test(withoutPacking(name))

export const isContainer = (name: string): boolean => /\.(xls[xm]|zip|tar|tgz)$/i.test(withoutPacking(name))

interface Family {
  /** The same for all the parts of one table. */
  readonly key: string
  /** Only a writer of parts names its files so. */
  readonly certain: boolean
  readonly number: number | undefined
}

/** The files that this one may be a table with. */
export function familyOf(name: string): Family | undefined {
  const file = withoutPacking(posix.basename(name))
  const folder = foldersOf(name).filter((each) => !isPartition(each))
  const ending = TABLE.exec(file)?.[1].toLowerCase()
  const key = (stem: string): string => JSON.stringify([folder, stem, ending])
  const stem = PART.test(file) ? "" : NAMED_PART.exec(file)?.[1]
  if (stem !== undefined) return { key: key(stem), certain: true, number: undefined }
  if (!ending) return undefined
  const [, before, digits] = NUMBERED.exec(file) ?? []
  // Dates and years are no numbers of parts.
  if (digits && (digits.length < 4 || digits[0] === "0")) {
    return { key: key(`${before}*`), certain: false, number: Number(digits) }
  }
  const shape = file.replace(new RegExp(`${UUID}|\\d+`, "g"), "*")
  return foldersOf(name).some(isPartition) ? { key: key(shape), certain: false, number: undefined } : undefined
}

export function partitionOf(name: string): Partition {
  const pairs = foldersOf(name).flatMap((folder) => {
    const [, key, value] = PARTITION.exec(folder) ?? []
    if (key === undefined) return []
    return [
      [percentDecoded(key), /^(__HIVE_DEFAULT_PARTITION__|NULL)$/.test(value) ? null : percentDecoded(value)] as const,
    ]
  })
  return new Map(pairs)
}

/** The names' common start and end, with a * between. */
export function patternOf(names: ReadonlyArray<string>): string {
  const [first] = names
  let [start, end] = [first.length, first.length]
  for (const name of names) {
    while (!name.startsWith(first.slice(0, start))) start--
    while (!name.endsWith(first.slice(first.length - end))) end--
  }
  if (names.every((name) => name === first)) return first
  const rest = first.slice(Math.max(start, first.length - end))
  return `${first.slice(0, start).replace(/\d+$/, "")}*${rest.replace(/^\d+/, "")}`
}

/** --member gives a file or a folder, by its whole path or by the end of that. A * stands for any text but "/". */
export function matcher(wanted: string, anchored = false): (name: string) => boolean {
  const pieces = wanted.replace(/^(\.\/)+|\/+$/g, "").split(/\*+/)
  const pattern = pieces.map((piece) => piece.replace(/[\\^$.+?()[\]{}|]/g, "\\$&")).join("[^/]*")
  const expression = new RegExp(`${anchored ? "^" : "(^|/)"}${pattern.normalize()}($|/)`)
  return (name) => expression.test(name.normalize())
}

/** Whether a member may be read under this --member, which may also name something within a member. */
export function couldBeRead(wanted: string | undefined): (name: string) => boolean {
  if (wanted === undefined) return mayBeData
  const matches = matcher(wanted)
  return (name) => matches(name) || isContainer(name) || wanted.startsWith(`${name}/`)
}
