/** What a build removes from its directory. Only names that Hopwise gives are touched: other people's files stay. */

import { type Dirent, existsSync, readdirSync, rmdirSync, rmSync, symlinkSync } from "node:fs"
import { dirname, join } from "node:path"
import { putInPlace, TEMPORARY_SUFFIX } from "../../base/durable.js"
import { errorCode, makeFolder, onFile } from "../../base/files.js"
import { realPath } from "../../base/paths.js"
import { isOwnData, LEFTOVER, LOCK_FILE, OUTPUT_FILE, OUTPUT_FOLDER, WORK } from "../../tables/file-names.js"
import type { StoredFile } from "../../tables/stored-file.js"

/** Removes every checkpoint, and every data file but the `kept` ones. The lock is its holder's to remove. */
export function cleanUp(dir: string, kept: ReadonlyArray<StoredFile>): void {
  const paths = new Set(kept.flatMap(({ path }) => [path, dirname(path)]))
  onFile("clean", dir, () => {
    // The journal goes last: while it is there, the next run knows that there is something to clean up.
    const [folders, files] = [true, false].map((folder) =>
      entriesOf(join(dir, WORK)).filter((entry) => entry.isDirectory() === folder && !LOCK_FILE.test(entry.name)),
    )
    for (const { name } of folders) remove(join(dir, WORK, name))
    for (const entry of entriesOf(dir)) {
      if (OUTPUT_FOLDER.test(entry.name) && entry.isDirectory()) {
        for (const { name } of entriesOf(join(dir, entry.name))) {
          const path = `${entry.name}/${name}`
          if (!paths.has(path) && OUTPUT_FILE.test(path)) remove(join(dir, path))
        }
        removeEmpty(join(dir, entry.name), join(dir, entry.name))
      } else if (!paths.has(entry.name) && (isOwnData(entry.name) || LEFTOVER.test(entry.name))) {
        remove(join(dir, entry.name))
      }
    }
    for (const { name } of files) remove(join(dir, WORK, name))
  })
}

/**
 * Turns each link to a folder of tables into a folder of links to its files. New files then replace those links, and
 * what lies behind them stays as it is.
 */
export function detachFolders(dir: string): void {
  onFile("write to", dir, () => {
    for (const { name } of entriesOf(dir).filter((entry) => entry.isSymbolicLink() && OUTPUT_FOLDER.test(entry.name))) {
      const [link, folder] = [join(dir, name), join(dir, WORK, name)]
      remove(folder)
      makeFolder(folder)
      for (const file of existsSync(link) ? readdirSync(link) : [])
        symlinkSync(join(realPath(link), file), join(folder, file))
      remove(link)
      putInPlace(folder, link)
    }
  })
}

/** Removes the files that a killed run was in the middle of writing. */
export function removeDrafts(dir: string): void {
  onFile("clean", dir, () => {
    for (const { name } of entriesOf(dir)) if (LEFTOVER.test(name)) remove(join(dir, name))
    for (const folder of entriesOf(join(dir, WORK)).filter((entry) => entry.isDirectory())) {
      for (const { name } of entriesOf(join(dir, WORK, folder.name))) {
        if (name.endsWith(TEMPORARY_SUFFIX)) remove(join(dir, WORK, folder.name, name))
      }
    }
  })
}

const entriesOf = (folder: string): Dirent[] => readdirSync(folder, { withFileTypes: true })

/** A worker that is late may add a file to a folder while it is being emptied. */
function remove(path: string, tries = 10): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 5 })
  } catch (error) {
    if (tries === 0 || errorCode(error) !== "ENOTEMPTY") throw error
    remove(path, tries - 1)
  }
}

/** Removes `path` and then its parents, up to and with `top`, for as long as they are empty. */
export function removeEmpty(path: string, top: string): void {
  try {
    for (let at = path; at.length >= top.length; at = dirname(at)) rmdirSync(at)
  } catch {
    // It is in use, or gone.
  }
}
