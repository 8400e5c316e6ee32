#!/usr/bin/env node
import { VERSION } from "../base/version.js"

const args = process.argv.slice(2)

// Scripts poll the version, and answering it needs none of the program.
if (args.length === 1 && args[0] === "--version") console.log(`hopwise ${VERSION}`)
else (await import("./program.js")).main(args)
