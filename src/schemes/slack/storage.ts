/**
 * Name-independent routing with stretch 1 + ε and slack on storage: Konjevod, Richa, Xia and Yu, "Compact routing with
 * slack in low doubling dimension" (2007), §5 and Algorithm 1.
 *
 * The centres of a ball packing hold every name. A packet climbs its source's zooming sequence while the steps are short
 * beside the way to a centre, then goes to the centre; each node on the way holds the names for which the next is too
 * far round. The packing's size comes from δ and each node's names from measured distances. Names, the net tree's ports
 * and the tables are found in parallel.
 */
import { Growable, lowerBound, sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { job, type Plan, perBlock, type Shards, type Stage } from "../../pipeline/stage.js"
import { ByteWriter } from "../../tables/codecs/bytes.js"
import { hashedNames } from "../parts/names/hash-stage.js"
import { dimensionStage, isHigh, netsStage } from "../parts/nets/stages.js"
import { netTreeStages, rangeTableWriter } from "../parts/nets/tree-stages.js"
import { estimateLarge, isCenter, refusal, routeToCenters } from "./centers.js"
import { ALWAYS_SMALL, allowance, componentSize, smallLimit } from "./limits.js"
import { budgetFor } from "./needs.js"
import type { SlackParams } from "./params.js"
import { heldNames, lookupsOf, memberships } from "./stages.js"
import { type ContentStages, slackTables } from "./tables.js"

export function plan(params: SlackParams): Plan {
  const dimension = dimensionStage("arias-a")
  const nets = netsStage(dimension)
  const lookups = job({
    name: "ball packing",
    version: 1,
    inputs: { nets, dimension },
    run({ graph, inputs }) {
      const chosen = routeToCenters(graph, inputs.nets, params)
      // Only a plain miss is refused on a sample's word. The exact count comes later.
      const large = isHigh(inputs.dimension) ? 0 : estimateLarge(graph, chosen, params.delta, 1)
      if (large > 2 * params.delta * graph.nodeCount + graph.nodeCount / 32) {
        throw refusal(graph, inputs.nets, params, `about ${Math.round(large)}`)
      }
      return lookupsOf(graph, chosen.itinerary, chosen.needs)
    },
  })
  const hashes = hashedNames()
  const contents = {
    ...netTreeStages(nets, budgetFor(params.epsilon).labelled, lookups),
    lookups,
    hashes,
    names: heldNames(lookups, hashes),
    members: memberships(lookups),
  }
  const census = job({
    name: "large nodes",
    version: 1,
    inputs: { sizes: tableSizes(contents), lookups, nets, dimension },
    run({ graph, inputs, note }) {
      const atCenter = (node: number): boolean => isCenter(graph, inputs.lookups.itinerary, params.delta, node)
      const { others, tooLarge } = tally(graph, inputs.sizes, atCenter)
      const centers = graph.nodeCount - others.length
      const spare = allowance(params.delta, graph.nodeCount) - centers
      if (tooLarge > spare && !isHigh(inputs.dimension))
        throw refusal(graph, inputs.nets, params, `${centers + tooLarge}`)
      // What the centres leave of the allowance goes to the largest other tables.
      const limit = Math.max(ALWAYS_SMALL, others.at(-1 - spare) ?? 0)
      const small = others.subarray(0, lowerBound(others, limit + 1))
      note("slackNodes", graph.nodeCount - small.length)
      note("slackShare", (graph.nodeCount - small.length) / graph.nodeCount)
      note("mostEntriesWithoutSlack", small.at(-1) ?? 0)
    },
  })
  return { tables: slackTables(contents, census) }
}

/** By node of a block. */
type Sizes = { readonly names: Uint32Array; readonly entries: Uint32Array }

const tableSizes = ({ tree, turns, names, lookups }: ContentStages): Stage<Shards<Sizes>> =>
  perBlock({
    name: "table sizes",
    version: 1,
    inputs: { tree, turns, names, lookups },
    run:
      ({ graph, inputs }) =>
      (block) => {
        const writeRanges = rangeTableWriter(graph, inputs, block)
        const { first } = inputs.names.at(block)
        const scratch = new ByteWriter()
        const names = sequence(block.start, block.end).map((node, at) =>
          inputs.lookups.holdsAll[node] ? componentSize(graph, node) : first[at + 1] - first[at],
        )
        // Besides names and ranges, a node has its one stop.
        return { names, entries: names.map((held, at) => held + writeRanges(block.start + at, scratch.reset()) + 1) }
      },
  })

/** Of the nodes that are no centres: their entries, ascending, and how many hold more names than a small node may. */
function tally(
  graph: Graph,
  blocks: Iterable<Sizes>,
  atCenter: (node: number) => boolean,
): { others: Uint32Array; tooLarge: number } {
  const others = new Growable(Uint32Array, graph.nodeCount)
  let tooLarge = 0
  let node = 0
  for (const { names, entries } of blocks) {
    for (let at = 0; at < names.length; at++, node++) {
      if (atCenter(node)) continue
      others.push(entries[at])
      if (names[at] > smallLimit(graph, node)) tooLarge++
    }
  }
  return { others: others.view().sort(), tooLarge }
}
