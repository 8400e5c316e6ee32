/** What a finished plan leaves, and the manifest that describes it. */
import { lowerBound, median } from "../base/arrays.js"
import { componentCount, type Graph } from "../graph/graph.js"
import type { OutputKind } from "../tables/file-names.js"
import { type Manifest, versionFor } from "../tables/manifest.js"
import { RecordReader } from "../tables/record-reader.js"
import type { Contents, HeadedFile } from "../tables/stored-file.js"
import type { Notes } from "./notes.js"
import type { Recipe } from "./task.js"

export interface Outcome {
  readonly notes: Notes
  readonly files: Partial<Record<OutputKind, ReadonlyArray<HeadedFile>>>
  readonly contents?: Contents
}

export function describeBuild(
  dir: string,
  recipe: Recipe,
  graph: Graph,
  { notes, files, contents }: Outcome,
): Manifest {
  const { tables = [], sketches = [], legend = [] } = files
  const reader = new RecordReader(dir, tables, graph.nodeCount, recipe.blockSize, contents)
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
  const sorted = new Uint32Array(counts).sort()
  let total = 0
  // By runs of equal values, which are few: this code runs once, so it is never compiled.
  for (let at = 0, end = 0; at < sorted.length; at = end) {
    end = lowerBound(sorted, sorted[at] + 1, at)
    total += (end - at) * sorted[at]
  }
  return {
    mean: Math.round((1000 * total) / counts.length) / 1000,
    median: median(sorted),
    max: sorted[sorted.length - 1],
  }
}
