/** The files of the package that are read or run, not imported. A bundler leaves them behind. */
import { existsSync } from "node:fs"
import { EnvironmentError } from "./errors.js"

/** `path` starts in dist/. Undefined where Hopwise was bundled into another program. */
export function findOwnFile(path: string): URL | undefined {
  const fromHere = `../${path}`
  // In a CommonJS bundle there is no address to start from.
  const home: string | undefined = import.meta.url
  const url = home?.startsWith("file:") ? new URL(fromHere, home) : undefined
  return url && existsSync(url) ? url : undefined
}

export function ownFile(path: string): URL {
  const url = findOwnFile(path)
  if (url) return url
  throw new EnvironmentError({
    message: `Hopwise can't find its file dist/${path}. If it was bundled into this program, keep the package external.`,
    remedy:
      "Mark hopwise as external (for esbuild, --external:hopwise), and install it beside the bundle. Opening tables and buildInMemory work without that.",
  })
}
