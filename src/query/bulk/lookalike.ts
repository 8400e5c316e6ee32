/** A graph with the columns from, to and distance looks like an answer, and not every build knows its file. */
import { isDeepStrictEqual } from "node:util"
import { isHopwiseError } from "../../base/errors.js"
import { statOf } from "../../formats/writers/destination.js"
import { readProvenance } from "../../tables/provenance.js"
import type { Store } from "../../tables/store.js"

/** More than a link takes in such a file. It spares reading a large matrix. */
const LINK_BYTES = 400

/** Whether the file at `path` gives the very graph of tables that an older release built, or that came through a pipe. */
export async function givesGraphOf({ dir, graph }: Store, path: string, signal: AbortSignal): Promise<boolean> {
  const there = statOf(path)
  if (!there?.isFile() || there.size > LINK_BYTES * (graph.edgeCount + 10)) return false
  if (readProvenance(dir)?.input.files.length) return false
  const { loadGraph } = await import("../../formats/load.js")
  try {
    const read = await loadGraph(path, { directed: graph.directed, signal })
    // A matrix has the distance from each node to itself.
    const parts = ["names", "firstArc", "head"] as const
    return (
      read.detected.loops < graph.nodeCount && parts.every((part) => isDeepStrictEqual(read.graph[part], graph[part]))
    )
  } catch (error) {
    if (isHopwiseError(error)) return false
    throw error
  }
}
