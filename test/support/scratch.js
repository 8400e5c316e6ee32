import { mkdtempSync, rmSync, statfsSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"

export { snapshot } from "./snapshot.js"

/** A new directory that is removed after the current test. */
export function scratch(parent = tmpdir()) {
  const dir = mkdtempSync(join(parent, "hopwise-"))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }))
  return dir
}

/** The same for a few megabytes: in memory where Linux offers that, since a tiny build spends half its time on the disk. */
export function smallScratch() {
  try {
    const { bavail, bsize } = statfsSync("/dev/shm")
    if (bavail * bsize > 32e6) return scratch("/dev/shm")
  } catch {
    // There is none, or it is not ours to write.
  }
  return scratch()
}
