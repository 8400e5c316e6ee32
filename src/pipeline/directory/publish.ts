/** The last step of every build: the manifest, which makes the directory complete. */

import { hostname } from "node:os"
import { dirname, join } from "node:path"
import { median } from "../../base/arrays.js"
import { syncDirectory, writeDurably } from "../../base/durable.js"
import { usableCores } from "../../base/machine.js"
import { VERSION } from "../../base/version.js"
import { componentCount, type Graph } from "../../graph/graph.js"
import { RUN } from "../../tables/file-names.js"
import { type Manifest, versionFor, writeManifest } from "../../tables/manifest.js"
import { RecordReader } from "../../tables/record-reader.js"
import type { StageTime } from "../progress.js"
import type { Outcome } from "../schedule.js"
import type { Recipe } from "../task.js"
import { filesOf } from "./claim.js"
import { cleanUp } from "./clean-up.js"

/** The run that finished a build: the one part of a directory that differs from run to run. */
export interface RunRecord {
  readonly seconds: number
  readonly stages: ReadonlyArray<StageTime>
  readonly warnings: ReadonlyArray<string>
}

export function publish(dir: string, recipe: Recipe, graph: Graph, outcome: Outcome, run: RunRecord): Manifest {
  const manifest = describe(dir, recipe, graph, outcome)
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

function describe(dir: string, recipe: Recipe, graph: Graph, { notes, files }: Outcome): Manifest {
  const { tables = [], sketches = [], legend = [] } = files
  const reader = new RecordReader(dir, tables, graph.nodeCount, recipe.blockSize)
  try {
    const loosest = reader
      .column("stretchBound")
      .reduce((most, bound) => (bound < Infinity ? Math.max(most, bound) : most), 1)
    return {
      format: "hopwise",
      version: versionFor(reader.node(0).layout, recipe),
      ...(recipe.directed && { directed: true }),
      ...(recipe.previous !== undefined && { previous: recipe.previous }),
      ...(recipe.required && { required: recipe.required }),
      scheme: recipe.scheme,
      params: recipe.params,
      seed: recipe.seed,
      distances: recipe.distances,
      addressing: recipe.addressing,
      nodes: graph.nodeCount,
      edges: graph.edgeCount,
      components: componentCount(graph),
      stretchBound: loosest,
      entries: spread(reader.column("entries")),
      bytes: spread(reader.column("tableBytes")),
      notes,
      blockSize: recipe.blockSize,
      graph: recipe.graph,
      tables,
      sketches,
      legend,
    }
  } finally {
    reader.close()
  }
}

function spread(counts: Float64Array): Manifest["entries"] {
  let total = 0
  let max = 0
  for (let at = 0; at < counts.length; at++) {
    total += counts[at]
    max = Math.max(max, counts[at])
  }
  return { mean: Math.round((1000 * total) / counts.length) / 1000, median: median(new Uint32Array(counts)), max }
}
