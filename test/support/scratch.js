import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"

export { snapshot } from "./snapshot.js"

/** A new directory that is removed after the current test. */
export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), "hopwise-"))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }))
  return dir
}
