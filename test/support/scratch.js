import { createHash } from "node:crypto"
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"

/** A new directory that is removed after the current test. */
export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), "hopwise-"))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }))
  return dir
}

/** The digest of every file of a build, by path, except the one that may differ between runs. */
export function snapshot(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((path) => path !== "run.json")
  const digest = (path) =>
    statSync(path).isFile() ? createHash("sha256").update(readFileSync(path)).digest("hex") : "folder"
  return Object.fromEntries(files.sort().map((path) => [path, digest(join(dir, path))]))
}
