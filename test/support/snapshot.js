import { createHash } from "node:crypto"
import { readdirSync, readFileSync, statSync } from "node:fs"
import { join } from "node:path"

/** The digest of every file of a build, by path, except the one that may differ between runs. */
export function snapshot(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((path) => path !== "run.json")
  const digest = (path) =>
    statSync(path).isFile() ? createHash("sha256").update(readFileSync(path)).digest("hex") : "folder"
  return Object.fromEntries(files.sort().map((path) => [path, digest(join(dir, path))]))
}
