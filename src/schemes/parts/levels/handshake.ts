/**
 * The course on which two nodes of one component agree, with stretch 2k−1.
 *
 * Each level tries one end's pivot in the other's bunch. If that fails, the other end has a landmark of the next
 * level at most d farther away, where d is the distance between the ends. So the pivot that succeeds at level i is
 * within i·d of its end, and the route through it is at most (2i+1)·d.
 */
import { malformed } from "../../../tables/codecs/bytes.js"
import type { Course } from "./course.js"
import { isSourceLevel, type LevelTable } from "./level-table.js"

/**
 * `address` is the target's. The result has at most one of its legs, so it is short enough to store. `target` is asked
 * for only if a pivot of the source is tried, which never happens with k = 2.
 */
export function agreedCourse(source: LevelTable, address: Course, target: () => LevelTable): Course {
  const { node, legs } = address
  const { k, cells } = source
  if (node === source.place.node || source.near.get(node) >= 0) return { node, legs: [] }
  for (let level = 1; level < k; level++) {
    const leg = legs.find((each) => each.level === level)
    // Out of its turn, the destination's pivot still gives 4i−1, as for a first packet.
    const goodEnough = !isSourceLevel(level, k) || 2 * level <= k
    if (leg && goodEnough && source.portToward(level, leg.pivot) >= 0) return { node, legs: [leg] }
    const pivot = cells[level]?.pivot
    if (pivot === undefined || !isSourceLevel(level, k)) continue
    const descent = target().bunches[level]?.descentFrom(pivot)
    if (descent) return { node, legs: [], turn: { level, pivot, descending: false, descent } }
  }
  throw malformed("the two ends share no landmark")
}
