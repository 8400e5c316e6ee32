/** The first stage of every name-independent scheme. */
import { nameBytes } from "../../../graph/names.js"
import { job, type Stage } from "../../../pipeline/stage.js"
import { drawNameHash, hashName, type NameHash } from "./name-hash.js"

/** The build's hash, and its value for each node's name. */
export type HashedNames = { readonly hash: NameHash; readonly value: Uint32Array }

/** What tests may ask of a plan, and users can't. */
export interface HashOptions {
  readonly hashBits?: number
}

export const hashedNames = ({ hashBits }: HashOptions = {}): Stage<HashedNames> =>
  job({
    name: "name hashes",
    version: 1,
    inputs: {},
    run({ graph, random }) {
      const hash = drawNameHash(random(), hashBits)
      const value = new Uint32Array(graph.nodeCount).map((_, node) => hashName(hash, nameBytes(graph.names, node)))
      return { hash, value }
    },
  })
