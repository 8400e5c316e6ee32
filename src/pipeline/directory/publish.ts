/** The last step of every build: the manifest, which makes the directory complete. */

import { hostname } from "node:os"
import { dirname, join } from "node:path"
import { syncDirectory, writeDurably } from "../../base/durable.js"
import { usableCores } from "../../base/machine.js"
import { VERSION } from "../../base/version.js"
import type { Graph } from "../../graph/graph.js"
import { RUN } from "../../tables/file-names.js"
import { type Manifest, writeManifest } from "../../tables/manifest.js"
import type { Provenance } from "../../tables/provenance.js"
import { describeBuild, type Outcome } from "../outcome.js"
import type { StageTime } from "../progress.js"
import type { Recipe } from "../task.js"
import { filesOf } from "./claim.js"
import { cleanUp } from "./clean-up.js"

/** The run that finished a build: the one part of a directory that differs from run to run. */
export interface RunRecord {
  readonly seconds: number
  readonly stages: ReadonlyArray<StageTime>
  readonly warnings: ReadonlyArray<string>
}

export function publish(
  dir: string,
  recipe: Recipe,
  graph: Graph,
  outcome: Outcome,
  run: RunRecord & Partial<Provenance>,
): Manifest {
  const manifest = describeBuild(dir, recipe, graph, outcome)
  const machine = { host: hostname(), cores: usableCores(), node: process.version, hopwise: VERSION }
  writeDurably(join(dir, RUN), [
    `${JSON.stringify({ finished: new Date().toISOString(), ...machine, ...run }, null, 2)}\n`,
  ])
  for (const folder of new Set(filesOf(manifest).map(({ path }) => dirname(path)))) syncDirectory(join(dir, folder))
  writeManifest(dir, manifest)
  syncDirectory(dir)
  cleanUp(dir, filesOf(manifest))
  return manifest
}
