/**
 * A rebuild of landmark tables. The searches are those of a fresh build, on the new graph's own numbering, which has
 * the better locality. Their results are put into lasting numbers and ports as they are written, and wherever there
 * is a tie, the old table decides.
 *
 * The seed plays no part here, so a scheme that needs none has rebuilds that need none.
 */
import { NONE } from "../../../base/arrays.js"
import { randomStream, shuffle } from "../../../base/random.js"
import { graphChanges } from "../../../graph/changes.js"
import type { Graph } from "../../../graph/graph.js"
import { arcBehind, type Exits, numberOf, portCount } from "../../../graph/lasting.js"
import type { Landmarks, NearestLandmarks } from "../../../metric/search/landmarks.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import { job, type Plan, type Stage } from "../../../pipeline/stage.js"
import { writeKeySet } from "../../../tables/codecs/key-set.js"
import type { Succession } from "../../../tables/succession.js"
import { boundClusters } from "../landmarks/bounded.js"
import { type FindClusters, type LandmarkStages, storedCluster } from "../landmarks/clusters.js"
import { type BySize, sampleByComponent } from "../landmarks/promotion.js"
import { writeLandmarkAddress } from "../landmarks/router.js"
import { portRows } from "../port-rows.js"
import { addressKeeper } from "./addresses.js"
import { lastingStorage } from "./clusters.js"
import { additions, freshShare, gapFillers } from "./growth.js"
import { claimants, type LastingLandmarks, numberLandmarks, survivors } from "./landmarks.js"
import { type OldTable, OldTables } from "./old-tables.js"
import { lastingLayout } from "./router.js"
import { RowWriter } from "./rows.js"

export type Routing<Nearest extends NearestLandmarks> = LandmarkStages<Nearest> & { readonly routing: Plan }

/** What a fresh build of the scheme goes by: its first landmarks, and its bound on clusters. */
interface FreshRule {
  readonly landmarks: Stage<Landmarks>
  readonly cap: BySize
  /** The user's wishes: at least so many landmarks, and these among them. */
  readonly count?: number | undefined
  readonly required?: ReadonlyArray<number>
}

export function lastingRouting<Nearest extends NearestLandmarks>(
  find: FindClusters<Nearest>,
  rule: FreshRule,
): Routing<Nearest> {
  const { landmarks: fresh, cap } = rule
  const stages = boundClusters(
    (landmarks: Stage<LastingLandmarks>, suffix) => find(landmarks, suffix, lastingStorage),
    {
      first: keptLandmarks(rule),
      cap,
      // One promotion often mends its whole neighbourhood, so the first rounds take few.
      promote: ({ graph, inputs }, candidates, round) =>
        extended(
          graph,
          inputs.landmarks,
          sampleByComponent(graph, candidates, randomStream("promotion", round), (size) =>
            Math.min(4 ** round / 2, Math.sqrt(size) / 4),
          ),
        ),
    },
  )
  const { landmarks } = stages
  const routing = {
    tables: tableStage(stages),
    legend: legend({
      version: 1,
      inputs: { landmarks, fresh },
      run({ graph, inputs, note }) {
        note("freshShare", freshShare(graph, inputs.landmarks, inputs.fresh))
        return { landmark: inputs.landmarks }
      },
    }),
  }
  return { ...stages, routing }
}

const extended = (graph: Graph, landmarks: LastingLandmarks, nodes: number[]): LastingLandmarks =>
  numberLandmarks(graph, [...claimants(landmarks), ...nodes.map((node) => ({ node }))])

const keptLandmarks = ({ landmarks: fresh, count = 0, required = [] }: FreshRule): Stage<LastingLandmarks> =>
  job({
    name: "kept landmarks",
    version: 1,
    inputs: { fresh },
    run({ graph, inputs, previous }) {
      const succession = previous() as Succession
      const old = numberLandmarks(graph, survivors(succession))
      const wanted = new Set([...old.node, ...required])
      for (const node of shuffle(inputs.fresh.node.slice(), randomStream("wanted")))
        if (wanted.size < count) wanted.add(node)
      const kept = extended(graph, old, [...wanted].slice(old.node.length))
      const { added, removed, edges } = graphChanges(succession.old.graph, graph, succession)
      const unchanged = added + removed + edges.added + edges.removed + edges.reweighed === 0
      if (unchanged) return kept
      const grown = extended(graph, kept, additions(graph, kept, inputs.fresh))
      return numberLandmarks(graph, [...claimants(grown), ...gapFillers(graph, grown, inputs.fresh)])
    },
  })

const tableStage = ({
  landmarks,
  nearest,
  clusters,
}: Omit<LandmarkStages, "landmarks"> & { readonly landmarks: Stage<LastingLandmarks> }): Stage<void> =>
  tables({
    version: 1,
    layout: lastingLayout.code,
    lasting: true,
    inputs: { landmarks, nearest, clusters, trees: portRows("landmark trees", landmarks, "all") },
    run(context) {
      const { graph, inputs } = context
      const oldTables = new OldTables(context)
      const rows = new RowWriter(graph, inputs.landmarks, oldTables)
      const addressOf = addressKeeper(graph, inputs.landmarks, inputs.nearest, oldTables)
      return (block, out) => {
        const records = oldTables.succession.recordsOf(block)
        const writeRow = rows.forBlock(block, inputs.trees)
        const stored = inputs.clusters.at(block.index)
        for (let node = block.start, at = 0; node < block.end; node++, at++) {
          const address = addressOf(node, records[at]?.address)
          writeLandmarkAddress(out.address, address)
          out.table.varint(numberOf(graph, node)).varint(inputs.nearest.distance[node] === 0 ? address.landmark + 1 : 0)
          writeKeySet(out.table, idlePorts(graph, oldTables.exits, node))
          const landmarkCount = writeRow(node, out.table)
          const cluster = storedCluster(stored, at)
          out.table.raw(cluster.length > 0 ? cluster : (oldTables.of(block, node) as OldTable).cluster)
          out.finishNode({ entries: landmarkCount + stored.size[at] })
        }
      }
    },
  })

function idlePorts(graph: Graph, { exitOf }: Exits, node: number): number[] {
  const idle: number[] = []
  for (let port = 0; port < portCount(graph, node); port++) {
    const arc = arcBehind(graph, node, port)
    if (arc === NONE || exitOf[arc] === NONE) idle.push(port)
  }
  return idle
}
