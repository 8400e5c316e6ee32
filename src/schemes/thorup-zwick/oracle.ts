/**
 * Thorup and Zwick, "Approximate distance oracles", 2001. A node's sketch holds its distance to each pivot and to each
 * member of its bunches. An estimate is the length of a real walk through a node that both sketches hold. We try the
 * pivots of both ends at every level: that includes the paper's alternation, so it is within 2k−1, and is symmetric.
 *
 * In a directed graph a sketch has the distances from its bunch and from its pivot, and those to all landmarks. So only
 * two of the walks are real: straight from a member of the destination's bunch, and by way of the destination's pivot.
 */
import { indexOfSorted } from "../../base/arrays.js"
import { ByteReader, malformed } from "../../tables/codecs/bytes.js"
import { areaBit, KeySet } from "../../tables/codecs/key-set.js"
import type { Oracle } from "../scheme.js"

/**
 * An open sketch is one array, because a query's time goes to cache misses. It has the component, then these fields
 * for each level, then each level's keys and distances. The top level has no keys: it holds every landmark.
 */
type Sketch = Uint32Array | Float64Array
const [PIVOT, TO_PIVOT, KEYS, SIZE, AREAS, FIELDS] = [1, 2, 3, 4, 5, 5]

/** A bunch of landmarks is far smaller than one of nodes, and so are its areas. */
const areaShift = (level: number): number => (level === 0 ? 8 : 2)

/** At level 0 the keys are nodes, and the pivot is the node itself. */
interface StoredLevel {
  readonly pivot: number
  readonly toPivot: number
  readonly keys: KeySet | undefined
  readonly size: number
  /** The distances are `width` bytes each, lowest first. */
  readonly width: number
  readonly distances: Uint8Array
}

function readLevel(reader: ByteReader, isTop: boolean): StoredLevel {
  const [pivot, toPivot] = [reader.varint(), reader.varint()]
  const keys = isTop ? undefined : new KeySet(reader)
  const size = keys?.size ?? reader.varint()
  const width = reader.byte()
  if (width < 1 || width > 7) throw malformed(`a distance has ${width} bytes`)
  return { pivot, toPivot, keys, size, width, distances: reader.raw(size * width) }
}

function openSketch(bytes: Uint8Array, k: number): Sketch {
  const reader = new ByteReader(bytes)
  const component = reader.varint()
  const levels: StoredLevel[] = []
  for (let level = 0; level < k; level++) levels.push(readLevel(reader, level === k - 1))
  reader.end()
  let next = 1 + FIELDS * k
  const length = levels.reduce((total, { keys, size }) => total + (keys ? 2 : 1) * size, next)
  const isNarrow = levels.every(({ width, toPivot }) => width <= 4 && toPivot < 2 ** 32)
  const sketch = isNarrow ? new Uint32Array(length) : new Float64Array(length)
  sketch[0] = component
  levels.forEach(({ pivot, toPivot, keys, size, width, distances }, level) => {
    sketch.set([pivot, toPivot, next, size, keys?.areas(areaShift(level)) ?? 0], FIELDS * level + PIVOT)
    for (let rank = 0; keys && rank < size; rank++) sketch[next++] = keys.keyAt(rank)
    for (let start = 0; start < distances.length; start += width) {
      let distance = 0
      for (let at = start + width - 1; at >= start; at--) distance = 256 * distance + distances[at]
      sketch[next++] = distance
    }
  })
  return sketch
}

/** The walk from one node to the other's pivot and on; Infinity if the first lacks that pivot. */
function throughPivot(from: Sketch, to: Sketch, level: number, isTop: boolean): number {
  const fields = FIELDS * level
  const keys = from[fields + KEYS]
  const size = from[fields + SIZE]
  const pivot = to[fields + PIVOT]
  if (isTop) return pivot < size ? from[keys + pivot] + to[fields + TO_PIVOT] : Infinity
  if ((from[fields + AREAS] & areaBit(pivot, areaShift(level))) === 0) return Infinity
  const at = indexOfSorted(from, pivot, keys, keys + size)
  return at < 0 ? Infinity : from[at + size] + to[fields + TO_PIVOT]
}

export const levelOracle = (k: number, directed: boolean): Oracle<Sketch> => ({
  open: ({ own }) => openSketch(own, k),
  estimate(from, to) {
    if (from[0] !== to[0]) return Infinity
    if (from[PIVOT] === to[PIVOT]) return 0
    if (directed) return Math.min(throughPivot(to, from, 0, false), throughPivot(from, to, 1, true))
    let least = Infinity
    for (let level = 0; level < k; level++) {
      const isTop = level === k - 1
      least = Math.min(least, throughPivot(from, to, level, isTop), throughPivot(to, from, level, isTop))
    }
    return least
  },
})
