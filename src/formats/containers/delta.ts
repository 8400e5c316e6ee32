/** Which files of a Delta Lake table count: those that its commits have added, and not removed again. */
import { unescape as percentDecoded } from "node:querystring"
import { InputError, quote } from "../../base/errors.js"
import { collect } from "../bytes/chunks.js"
import type { Partition } from "../bytes/source.js"
import { malformed, within } from "../faults.js"
import { DELTA, notByItsFiles } from "./logs.js"
import type { Member } from "./member.js"

/** A line of a commit, as far as it matters here. */
interface Action {
  readonly add?: { path: string; partitionValues?: Record<string, string | null>; deletionVector?: unknown }
  readonly remove?: { path: string }
  readonly metaData?: { configuration?: Record<string, string> }
  readonly protocol?: { minReaderVersion?: number; readerFeatures?: string[] }
}

/** They change nothing for this reader, or their use is seen in the actions. */
const HARMLESS =
  /^(timestampNtz|deletionVectors|columnMapping|v2Checkpoint|vacuumProtocolCheck|typeWidening|variantType)/

export async function currentFiles(
  root: string,
  members: ReadonlyMap<string, Member>,
): Promise<Map<string, Partition>> {
  const log = `${root}_delta_log/`
  const names = [...members.keys()].filter((name) => name.startsWith(log)).map((name) => name.slice(log.length))
  const newest = names.reduce((most, name) => Math.max(most, Number(/^(\d{20})\./.exec(name)?.[1] ?? 0)), 0)
  const files = new Map<string, NonNullable<Action["add"]>>()
  let state: Action = {}
  for (let version = 0; version <= newest; version++) {
    const commit = members.get(`${log}${String(version).padStart(20, "0")}.json`)
    if (!commit) throw notByItsFiles(DELTA, `its log lacks commit ${version} (checkpoints are not read)`)
    const actions = await actionsOf(commit)
    for (const { remove } of actions) if (remove) files.delete(percentDecoded(remove.path))
    for (const { add, metaData, protocol } of actions) {
      if (add) files.set(percentDecoded(add.path), add)
      state = { ...state, ...(metaData && { metaData }), ...(protocol && { protocol }) }
    }
  }
  checkFeatures(state)
  if (files.size === 0) throw new InputError({ message: "The Delta Lake table has no rows.", remedy: "Fill it first." })
  const current = new Map<string, Partition>()
  for (const [path, { partitionValues, deletionVector }] of files) {
    if (deletionVector) throw notByItsFiles(DELTA, "its deletion vectors are not read")
    if (!members.has(root + path)) throw notByItsFiles(DELTA, `its file ${quote(path, 200)} is not in its folder`)
    const values = Object.entries(partitionValues ?? {}).map(
      ([key, value]) => [key, value ? String(value) : null] as const,
    )
    current.set(root + path, new Map(values))
  }
  return current
}

function checkFeatures({ metaData, protocol }: Action): void {
  if ((metaData?.configuration?.["delta.columnMapping.mode"] ?? "none") !== "none") {
    throw notByItsFiles(DELTA, "its mapping of columns is not read")
  }
  const version = Number(protocol?.minReaderVersion)
  const features = [protocol?.readerFeatures ?? []].flat().map(String)
  const unknown = version <= 3 ? features.find((feature) => !HARMLESS.test(feature)) : `version ${version}`
  if (unknown)
    throw notByItsFiles(DELTA, protocol ? `its feature ${quote(unknown)} is not read` : "its log has no protocol")
}

async function actionsOf(commit: Member): Promise<Action[]> {
  const bytes = await collect(commit.open().chunks)
  try {
    const actions: Action[] = bytes
      .toString()
      .split("\n")
      .flatMap((line) => (line.trim() === "" ? [] : [JSON.parse(line)]))
    const isSound = ({ add, remove }: Action): boolean =>
      [add, remove].every((file) => !file || typeof file.path === "string")
    if (actions.length > 0 && actions.every(isSound)) return actions
  } catch {
    // It is refused below, like any other commit that makes no sense.
  }
  throw within(commit.name, malformed("The commit is cut short or damaged.", "Copy the table again."))
}
