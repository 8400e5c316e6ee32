// What each release recorded, oldest first.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { root } from "../support/cli.js"

export const here = join(root, "test/released")
export const releases = readdirSync(here)
  .filter((name) => existsSync(join(here, name, "interface.json")))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
export const lost = (recorded, found) => recorded.filter((fact) => !found.includes(fact))
export const recordOf = (release) => JSON.parse(readFileSync(join(here, release, "interface.json"), "utf8"))
