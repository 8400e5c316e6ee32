/** The bits needed to tell `count` values apart: 0 for one value, 1 for two, 2 for three or four. */
export const bitsFor = (count: number): number => (count <= 1 ? 0 : 32 - Math.clz32(count - 1))

/** The place of the lowest 1 in a word that has any. */
export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits)
