/** The first stage of every name-independent scheme. */
import { components, type Graph } from "../../../graph/graph.js"
import { nameBytes } from "../../../graph/names.js"
import { job, type Stage } from "../../../pipeline/stage.js"
import { crowding, leastCrowded } from "./balance.js"
import { drawNameHash, hashName, type NameHash } from "./name-hash.js"

/** The build's hash, and its value for each node's name. */
export type HashedNames = { readonly hash: NameHash; readonly value: Uint32Array }

/** What tests may ask of a plan, and users can't. */
export interface HashOptions {
  readonly hashBits?: number
}

/** `blocks` is how many dictionaries share the names of a component of some size, by the hash modulo that number. */
export const hashedNames = (
  { hashBits }: HashOptions = {},
  blocks = (_size: number): number => 1,
): Stage<HashedNames> =>
  job({
    name: "name hashes",
    version: 2,
    inputs: {},
    run({ graph, random }) {
      const stream = random()
      const draw = (): HashedNames => {
        const hash = drawNameHash(stream, hashBits)
        return {
          hash,
          value: new Uint32Array(graph.nodeCount).map((_, node) => hashName(hash, nameBytes(graph.names, node))),
        }
      }
      return leastCrowded(draw, ({ value }) => worstCrowding(graph, value, blocks))
    },
  })

function worstCrowding(graph: Graph, hashes: Uint32Array, blocks: (size: number) => number): number {
  let worst = 0
  for (const { start, end } of components(graph))
    worst = Math.max(worst, crowding(hashes.subarray(start, end), blocks(end - start)))
  return worst
}
