/** The hash that spreads names over dictionaries. Nothing relies on its being one to one: look-ups compare whole names. */
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"

/** Every table stores its build's. */
export type NameHash = {
  readonly seed: number
  /** How many bits of the result are kept. Builds keep all; tests keep a few, to make names collide. */
  readonly bits: number
}

export const FULL_HASH_BITS = 32

export const drawNameHash = (random: () => number, bits = FULL_HASH_BITS): NameHash => ({
  seed: Math.floor(random() * 2 ** 16),
  bits,
})

function mix(word: number): number {
  const product = Math.imul(word, 0x9e3779b1)
  return product ^ (product >>> 15)
}

/** A whole number below 2^bits, for a name in UTF-8. */
export function hashName({ seed, bits }: NameHash, name: Uint8Array): number {
  let state = mix(seed + 1)
  for (let at = 0; at < name.length; at++) state = mix(state ^ name[at])
  return (mix(mix(state)) >>> 0) % 2 ** bits
}

export const writeNameHash = (out: ByteWriter, { seed, bits }: NameHash): ByteWriter => out.varint(seed).byte(bits)

export function readNameHash(reader: ByteReader): NameHash {
  const hash = { seed: reader.varint(), bits: reader.byte() }
  if (hash.bits > FULL_HASH_BITS) throw malformed(`a hash has ${hash.bits} bits`)
  return hash
}
