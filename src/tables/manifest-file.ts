/** A manifest's file and its checksum, apart from its schema, which a worker does not load. */

import { existsSync, fstatSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { listed, quote, UsageError } from "../base/errors.js"
import { errorCode, fileError, READ_FINISHED, sha256, withFile } from "../base/files.js"
import { counted } from "../base/format.js"
import { isLink } from "../base/guard.js"
import { refuseUrl } from "../base/paths.js"
import { buildsIn, holdsOwnFiles, MANIFEST, WORK } from "./file-names.js"
import { damaged, missing } from "./stored-file.js"

const LARGEST_MANIFEST = 256 << 20

export const checksumOf = (content: object): string => sha256([JSON.stringify(content)])

export interface ManifestFile {
  readonly content: Record<string, unknown>
  /** It names the whole build, since the content lists every other file's. */
  readonly checksum: string
}

export function readManifestFile(dir: string): ManifestFile {
  const { checksum, ...content } = readJson(dir)
  if (content.format !== "hopwise")
    throw holdsOwnFiles(dir) ? damaged(dir, MANIFEST, "it names another format") : noTables(dir)
  if (checksum !== checksumOf(content)) throw damaged(dir, MANIFEST, "it was changed after the build")
  return { content, checksum }
}

function readJson(dir: string): Record<string, unknown> {
  refuseUrl(dir, "read")
  const path = join(dir, MANIFEST)
  try {
    const text = withFile(path, READ_FINISHED, (file) => {
      const stats = fstatSync(file)
      if (!stats.isFile() || stats.size > LARGEST_MANIFEST) throw damaged(dir, MANIFEST, "it is not a manifest")
      return readFileSync(file, "utf8")
    })
    return { ...JSON.parse(text) }
  } catch (error) {
    if (error instanceof SyntaxError)
      throw holdsOwnFiles(dir) ? damaged(dir, MANIFEST, "it is not JSON") : noTables(dir)
    if (errorCode(error) === "ELOOP") throw missing(dir, MANIFEST)
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") throw noTables(dir)
    throw fileError(error, "read", path)
  }
}

function noTables(dir: string): Error {
  if (existsSync(join(dir, WORK)) && !isLink(join(dir, MANIFEST))) {
    return new UsageError({
      message: `The build in ${quote(dir, 400)} is not finished.`,
      remedy: "Run its build command again to resume it; `hopwise status` shows how far it is.",
    })
  }
  if (holdsOwnFiles(dir)) return missing(dir, MANIFEST)
  const builds = buildsIn(dir)
  if (builds.length > 0) {
    return new UsageError({
      message: `${quote(dir, 400)} is not a build, but holds ${counted(builds.length, "build")}: ${listed(builds)}.`,
      remedy: `Name one, such as ${quote(join(dir, builds[0]), 400)}.`,
    })
  }
  return new UsageError({
    message: `${quote(dir, 400)} ${existsSync(dir) ? "holds no Hopwise tables" : "does not exist"}.`,
    remedy: "Name a directory that `hopwise build --out` wrote.",
  })
}
