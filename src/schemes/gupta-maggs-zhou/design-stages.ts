/** The stages that lead to a Design, for each choice of constants. */
import { Growable } from "../../base/arrays.js"
import { components, type Graph } from "../../graph/graph.js"
import { ClusterExtents } from "../../metric/decompositions/cluster-extents.js"
import type { Nets } from "../../metric/decompositions/nets.js"
import { paddedHierarchies, randomHierarchy } from "../../metric/decompositions/padded-hierarchies.js"
import { shardCount } from "../../pipeline/blocks.js"
import { fanOut, job, type Stage } from "../../pipeline/stage.js"
import { dimensionStage, netsStage } from "../parts/nets/stages.js"
import type { Design, Holders } from "./design.js"
import { childReaches, fittedHolderCounts, fittedHolders, RATIOS, roughCost } from "./fitted.js"
import { PaperRule, paperConstants, paperShape } from "./paper.js"
import type { GuptaParams } from "./params.js"

type Geometry = { readonly estimate: Stage<number>; readonly nets: Stage<Nets> }

/** Tables are called full from this share of a full table's entries. */
const NEARLY_FULL = 0.9

export function designStage(params: GuptaParams): Stage<Design> {
  const estimate = dimensionStage()
  const geometry = { estimate, nets: netsStage(estimate) }
  return params.constants === "paper" ? paperDesign(geometry, params) : fittedDesign(geometry, params)
}

/** Who holds the cluster with each key. */
export function holdersOf(graph: Graph, { hierarchies, constants }: Design): (key: number) => Holders {
  if (constants._tag === "fitted") return (key) => fittedHolders(constants, key)
  const rule = new PaperRule(graph, hierarchies, constants)
  return (key) => rule.holders(key)
}

const dimensionOf = ({ dimension }: GuptaParams, estimate: number): number =>
  dimension ?? Math.max(1, Math.round(estimate))

function fittedDesign(geometry: Geometry, params: GuptaParams): Stage<Design> {
  const candidates = fanOut({
    name: "hierarchies",
    version: 1,
    inputs: geometry,
    shards: () => RATIOS.length,
    run:
      ({ graph, inputs: { nets, estimate }, random }) =>
      (shard) => {
        const hierarchy = randomHierarchy(graph, nets, RATIOS[shard], dimensionOf(params, estimate), random(shard))
        return { hierarchy, cost: roughCost(graph, hierarchy, params.tau) }
      },
  })
  const hierarchy = job({
    name: "best hierarchy",
    version: 1,
    inputs: { candidates },
    run({ inputs, note }) {
      const costs = Array.from(inputs.candidates, ({ cost }) => cost)
      const best = costs.indexOf(Math.min(...costs))
      note("ratio", RATIOS[best])
      note("hierarchies", 1)
      return inputs.candidates.at(best).hierarchy
    },
  })
  const reaches = fanOut({
    name: "cluster diameters",
    version: 1,
    inputs: { hierarchy },
    shards: ({ graph }) => shardCount(graph.nodeCount, 2 * graph.nodeCount),
    run({ graph, inputs }, shards) {
      const extents = new ClusterExtents(graph, inputs.hierarchy)
      // Every shard takes some clusters of each level.
      return (shard) => childReaches(extents, inputs.hierarchy, params.tau, (cluster) => cluster % shards === shard)
    },
  })
  return job({
    name: "reaches",
    version: 1,
    inputs: { hierarchy, reaches },
    run({ graph, inputs: { hierarchy, reaches } }): Design {
      const reach = new Float64Array(hierarchy.parent.length)
      for (const part of reaches)
        for (let at = 0; at < part.cluster.length; at++) reach[part.cluster[at]] = part.reach[at]
      const work = shareOut(fittedHolderCounts(graph, hierarchy, reach))
      return { hierarchies: [hierarchy], constants: { _tag: "fitted", reach }, ...work }
    },
  })
}

const paperDesign = (geometry: Geometry, params: GuptaParams): Stage<Design> =>
  job({
    name: "padded hierarchies",
    version: 1,
    inputs: geometry,
    run({ graph, inputs: { nets, estimate }, random, note, warn }): Design {
      const shape = paperShape(dimensionOf(params, estimate))
      const padded = paddedHierarchies(graph, nets, shape, random())
      const constants = paperConstants(padded, shape.ratio, nets.unit, params.tau)
      const counts = new PaperRule(graph, padded.hierarchies, constants).holderCounts()
      note("ratio", shape.ratio)
      note("hierarchies", shape.count)
      note("levels", padded.top)
      note("tableLevels", constants.depth)
      note("redrawnRadii", padded.redraws)
      if (graph.edgeCount > 0 && sum(counts) >= NEARLY_FULL * connectedPairs(graph)) {
        warn(
          `With the paper's constants the tables come out full: a table spans ${constants.depth} of this graph's ` +
            `${padded.top} levels, and has about an entry for every node, or more. Try --param constants=fitted.`,
        )
      }
      return { hierarchies: padded.hierarchies, constants, ...shareOut(counts) }
    },
  })

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0)

const connectedPairs = (graph: Graph): number =>
  sum(Float64Array.from(components(graph), ({ start, end }) => (end - start) ** 2))

/** Cuts the keys into runs that have about as many holders each. */
function shareOut(holderCounts: Float64Array): Pick<Design, "entries" | "shardStart"> {
  const total = sum(holderCounts)
  const share = total / shardCount(holderCounts.length, total)
  const starts = new Growable(Uint32Array)
  for (let key = 0, taken = Infinity; key < holderCounts.length; taken += holderCounts[key++]) {
    if (taken <= share) continue
    starts.push(key)
    taken = 0
  }
  starts.push(holderCounts.length)
  return { entries: Math.round(total), shardStart: starts.view() }
}
