/** How the hashed names of a set of nodes are cut into digits, for look-ups that match one digit a step. */
import { blockCap } from "./balance.js"

/** With at least so many names to a block, a trie has a base of 2 or more, and fewer nodes than there are names. */
const LEAST_CAPACITY = 4

/** A name's block is the lowest `depth` digits of its hash. */
export type TrieShape = { readonly base: number; readonly depth: number }

/** The shallowest trie in which a digit has about `capacity` values at most, and a block about as many names. */
export function trieShape(names: number, capacity: number): TrieShape {
  let depth = 0
  while (Math.max(LEAST_CAPACITY, Math.ceil(capacity)) ** (depth + 1) < names) depth++
  // The margin keeps a perfect power's root from being rounded down.
  return { base: depth === 0 ? 0 : Math.floor(names ** (1 / (depth + 1)) + 1e-9), depth }
}

export const digitOf = (hash: number, base: number, place: number): number => Math.floor(hash / base ** place) % base

export const blocksOf = ({ base, depth }: TrieShape): number => base ** depth

/** The cap on the blocks of a trie over so many names. */
export const largestBlock = (names: number, capacity: number): number =>
  blockCap(names, blocksOf(trieShape(names, capacity)))
