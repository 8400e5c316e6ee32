/** From a path to the bytes of one graph or list, through any compressions and archives. Nothing is written to disk. */
import { statSync } from "node:fs"
import { UsageError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { openFile } from "../bytes/file.js"
import type { Packed, Source } from "../bytes/source.js"
import { within } from "../faults.js"
import { endsAsZip, isTar, isZip, Layers } from "./layers.js"
import { NoSuchMember, type Request } from "./member.js"

/**
 * For plain text that arrives slowly, it waits for no more than `headBytes` before it calls `read`.
 * The parts of a table are decoded one by one, so `options` should have the user's encoding.
 */
export async function withSource<T>(
  path: string,
  options: LoadOptions,
  headBytes: number,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  type Wish = Pick<Request<T>, "wanted" | "chosen">
  const warnings: string[] = []
  const requestFor = (wish: Wish): Request<T> => ({
    ...wish,
    options,
    warn: (warning) => void warnings.push(warning),
    enter: (packed, inner = { wanted: undefined, chosen: "" }) =>
      unpack(packed, inner).catch((error) =>
        Promise.reject(within(packed.isJoined ? undefined : packed.member, error)),
      ),
  })
  async function unpack(packed: Packed, wish: Wish): Promise<T> {
    const layers = new Layers()
    try {
      const bare = await layers.undo(packed, headBytes)
      if (isZip(bare.head) || (await endsAsZip(bare)))
        return await (await import("./zip.js")).withZip(bare, requestFor(wish))
      if (isTar(bare.head)) return await (await import("./tar.js")).withTar(bare, requestFor(wish))
      if (wish.wanted !== undefined && !options.isMemberShared) {
        throw new UsageError({ message: "This is no archive, so it has no --member.", remedy: "Leave it out." })
      }
      return await read({ ...bare, warnings })
    } finally {
      void layers.close()
    }
  }

  async function open(wanted: string | undefined): Promise<T> {
    const wish = { wanted, chosen: "" }
    if (isFolder(path)) return (await import("./folder.js")).withFolder(path, requestFor(wish))
    const { chunks, size, close } = await openFile(path, options)
    canReopen = size !== undefined
    return unpack({ name: path, chunks, inPlace: size ? { path, size } : undefined }, wish).finally(close)
  }

  let canReopen = true
  try {
    return await open(options.member)
  } catch (error) {
    if (!(options.isMemberShared && canReopen && error instanceof NoSuchMember)) throw error
    return open(undefined)
  }
}

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory()
  } catch {
    return false
  }
}
