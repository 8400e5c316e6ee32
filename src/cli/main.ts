#!/usr/bin/env node
import { writeSync } from "node:fs"
import { VERSION } from "../base/version.js"

const args = process.argv.slice(2)

// Scripts poll the version, and answering it needs none of the program.
if (args.length !== 1 || args[0] !== "--version" || !printVersion()) (await import("./program.js")).main(args)

/** False if it could not, which the program then reports. */
function printVersion(): boolean {
  const line = `hopwise ${VERSION}\n`
  try {
    return writeSync(1, line) === line.length
  } catch {
    return false
  }
}
