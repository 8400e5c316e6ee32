/** A folder is one table if it holds the parts that Spark, Dask or DuckDB write; else it is like an archive. */
import { existsSync, readdirSync, statSync } from "node:fs"
import { join } from "node:path"
import { InputError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import { compressions } from "../bytes/compression.js"
import { openFile, unreadable } from "../bytes/file.js"
import { Meter } from "../bytes/meter.js"
import { isParquet, type Packed } from "../bytes/source.js"
import { within } from "../faults.js"
import { chooseMember, couldBeChosen } from "./choice.js"

const PART = /(^|\/)(part[-._]|data_\d+\.|\d{6}_\d+$|[\da-f]{32}-\d+\.parquet$)[^/]*$/
/** Hive's partitions: "year=2024". */
const PARTITION = /^[^=]+=/

type File = { readonly name: string; readonly path: string; readonly size: number }

export async function withFolder<T>(
  dir: string,
  options: LoadOptions,
  read: (member: Packed) => Promise<T>,
): Promise<T> {
  const files = filesIn(dir)
  const candidates = files.filter(({ name }) => couldBeChosen(name, options.member))
  const areParts =
    options.member === undefined && candidates.length > 0 && candidates.every(({ name }) => PART.test(name))
  if (areParts && existsSync(join(dir, "_temporary"))) {
    throw new InputError({
      message: "The folder is still being written: it holds _temporary.",
      remedy: "Let the job finish.",
    })
  }
  const member = areParts
    ? undefined
    : chooseMember(
        files.map(({ name }) => name),
        options.member,
        "directory",
      )
  const parts = areParts ? candidates : files.filter(({ name }) => name === member)
  const file = await openFile(parts[0].path, options)
  try {
    const { head, chunks } = await peek(file.chunks, 200)
    if (!areParts) return await read({ name: parts[0].name, member, chunks, inPlace: parts[0] })
    if (isParquet(head)) return await read({ name: dir, chunks, parts })
    const text = joined(parts, options) as AsyncGenerator<Buffer>
    return await read({ name: parts[0].name, chunks: text }).finally(() => text.return(undefined))
  } finally {
    file.close()
  }
}

function filesIn(dir: string, folder = ""): File[] {
  try {
    return readdirSync(join(dir, folder), { withFileTypes: true })
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
      .flatMap((entry) => {
        const name = folder + entry.name
        if (entry.isDirectory()) return PARTITION.test(entry.name) ? filesIn(dir, `${name}/`) : []
        const stats = statSync(join(dir, name))
        return stats.isFile() && stats.size > 0 ? [{ name, path: join(dir, name), size: stats.size }] : []
      })
  } catch (cause) {
    throw cause instanceof InputError ? cause : unreadable(cause)
  }
}

/** Each part's text, ending in a line end. The readers skip a header that recurs. */
async function* joined(parts: ReadonlyArray<File>, { signal }: LoadOptions): Chunks {
  for (const { name, path } of parts) {
    const file = await openFile(path, { signal })
    try {
      const { head, chunks } = await peek(file.chunks, 10)
      const compression = compressions.find(({ magic }) => magic.test(head.toString("hex", 0, 10)))
      const meter = new Meter(compression?.name ?? "", undefined)
      let last = 0x0a
      for await (const chunk of compression ? meter.watch(compression.undo(chunks, meter)) : chunks) {
        last = chunk.at(-1) ?? last
        yield chunk
      }
      if (last !== 0x0a) yield Buffer.from("\n")
    } catch (error) {
      throw within(name, error)
    } finally {
      file.close()
    }
  }
}
