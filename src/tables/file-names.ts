/**
 * The names in a table directory. Data files carry the start of their content's key, so that a replacement is written
 * beside the build that it replaces, and one rename of the manifest switches between them.
 */
import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"

export const MANIFEST = "manifest.json"
export const RUN = "run.json"
/** Checkpoints and the lock; present only while a build is unfinished. */
export const WORK = ".hopwise-work"

export const OUTPUT_KINDS = ["tables", "sketches", "legend"] as const
export type OutputKind = (typeof OUTPUT_KINDS)[number]

export const graphFile = (digest: string): string => `graph-${digest.slice(0, 16)}.bin`
export const outputFolder = (kind: OutputKind, key: string): string => `${kind}-${key.slice(0, 16)}`
export const shardFile = (shard: number): string => `${String(shard).padStart(6, "0")}.bin`

export const LOCK_FILE = /^lock\.(\d{1,9})$/
export const GRAPH_FILE = /^graph-[0-9a-f]{16}\.bin$/
export const OUTPUT_FOLDER = /^(tables|sketches|legend)-[0-9a-f]{16}$/
export const OUTPUT_FILE = /^(tables|sketches|legend)-[0-9a-f]{16}\/\d{6,}\.bin$/
/** What an interrupted write of one of our files leaves behind. */
export const LEFTOVER = /^(manifest\.json|run\.json|graph-[0-9a-f]{16}\.bin|\d{6,}\.bin)\.[0-9a-f]{12}\.tmp$/

/** Whether a name in the directory is one that only Hopwise would give. */
export const isOwnData = (name: string): boolean => GRAPH_FILE.test(name) || OUTPUT_FOLDER.test(name)

export function holdsOwnFiles(dir: string): boolean {
  try {
    return readdirSync(dir).some(isOwnData)
  } catch {
    return false
  }
}

/** The names of a directory's folders that hold finished builds, as those of a comparison do. */
export function buildsIn(dir: string): string[] {
  try {
    const isBuild = (name: string): boolean => existsSync(join(dir, name, MANIFEST)) && holdsOwnFiles(join(dir, name))
    return readdirSync(dir).filter(isBuild).sort()
  } catch {
    return []
  }
}
