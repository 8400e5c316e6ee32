/** An archive may store a file as a link to another. */
import { posix } from "node:path"
import { InputError, quote } from "../../base/errors.js"
import type { Member } from "./member.js"
import { familyOf, isPartition } from "./names.js"

export const plainName = (name: string): string => name.replace(/^(\.\/)+/, "")

/** Where a symbolic link leads, as a member's name. */
export const linkTarget = (name: string, target: string): string =>
  posix.isAbsolute(target) ? target : posix.join(posix.dirname(name), target)

/** The files, and the links that stand for parts of a table, so that none is lost in silence. Others are mere names. */
export function withLinks(files: ReadonlyArray<Member>, links: ReadonlyMap<string, string>): Member[] {
  const byName = new Map(files.map((file) => [file.name, file]))
  const linked = [...links].flatMap(([name, target]): Member[] => {
    if (!familyOf(name) && !isPartition(posix.basename(name))) return []
    const file = byName.get(target)
    if (file) return [{ ...file, name }]
    throw new InputError({
      message: `The member ${quote(name, 200)} is a link to ${quote(target, 200)}, which is no file of the archive.`,
      remedy: "Pack the folder again with its links followed, as tar -h does, and zip without -y.",
    })
  })
  return [...files, ...linked]
}
