/** Which of the builds in a directory one page can show, and why it can't show the others. */
import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { isDeepStrictEqual } from "node:util"
import { orNothing } from "../base/presence.js"
import type { Comparison, Result } from "../compare/comparison.js"
import { buildsIn, holdsOwnFiles, isOwnData, MANIFEST, WORK } from "../tables/file-names.js"
import { type Manifest, readManifest } from "../tables/manifest.js"
import type { PageData } from "./data.js"

export type LeftOut = PageData["skipped"][number]

interface Survey {
  /** The name is "" for the directory itself. `known` is the comparison's result, if that is still of this build. */
  readonly shown: ReadonlyArray<{ readonly name: string; readonly known?: Result | undefined }>
  readonly leftOut: ReadonlyArray<LeftOut>
}

/** How far down builds are looked for, to be named. */
const DEPTH = 3

/** The folders that hold a build, whether or not it is finished. */
function foldersOfBuilds(dir: string, depth = DEPTH): string[] {
  const names = depth === 0 ? [] : (orNothing(() => readdirSync(dir)) ?? [])
  return names.sort().flatMap((name) => {
    const path = join(dir, name)
    if (name === WORK || isOwnData(name) || name.endsWith(".hopwise-partial")) return []
    const below = foldersOfBuilds(path, depth - 1).map((inner) => `${name}/${inner}`)
    return holdsOwnFiles(path) || existsSync(join(path, WORK)) ? [name, ...below] : below
  })
}

const isResultOf = (result: Result, manifest: Manifest, { seed }: Comparison): boolean =>
  manifest.seed === seed &&
  (["scheme", "params", "entries", "bytes"] as const).every((key) => isDeepStrictEqual(result[key], manifest[key]))

export function survey(dir: string, comparison: Comparison | undefined): Survey {
  const isAlone = !comparison && (existsSync(join(dir, MANIFEST)) || buildsIn(dir).length === 0)
  const held = isAlone ? [] : buildsIn(dir)
  const shown: Array<Survey["shown"][number]> = isAlone ? [{ name: "" }] : []
  const leftOut: LeftOut[] = []
  const listed = comparison?.results.map((result) => result.dir) ?? []
  let graph = comparison?.graph.sha256
  for (const name of new Set([...listed, ...held, ...foldersOfBuilds(dir)])) {
    if (!held.includes(name)) {
      const reason = existsSync(join(dir, name, MANIFEST))
        ? "It lies deeper than the builds that are shown, and needs a report of its own."
        : "It holds no finished build."
      leftOut.push({ label: name, reason })
      continue
    }
    const manifest = readManifest(join(dir, name))
    graph ??= manifest.graph.sha256
    if (manifest.graph.sha256 !== graph) {
      leftOut.push({
        label: name,
        reason: "It is a build of another graph, or a rebuild, and needs a report of its own.",
      })
      continue
    }
    const known = comparison?.results.find((result) => result.dir === name && isResultOf(result, manifest, comparison))
    shown.push({ name, known })
  }
  return { shown, leftOut }
}
