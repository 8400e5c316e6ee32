/**
 * A *row* is one cache line of distances, one a *lane*: four vectors, at some address. A narrow row is one vector, and
 * has only the operations of the sweep and of balls.
 */

export const LANES: i32 = ROW_BYTES / sizeof<Distance>()
const NARROW = ROW_BYTES === 16
/** Above any distance, and safe to add a weight to. */
export const FAR: Distance = <Distance>(isFloat<Distance>() ? Infinity : (1 << 30) - 1)

export function allocateRows(count: u32): usize {
  return (heap.alloc(ROW_BYTES * count + 64) + 63) & ~63
}

/** Zeros that cost no memory until they are written, as a new StaticArray would. It does not know its length. */
export function untouched<T>(length: u32): StaticArray<T> {
  return changetype<StaticArray<T>>(heap.alloc(length * sizeof<T>()))
}

export function rowAt(rows: usize, index: u32): usize {
  return rows + <usize>(index * ROW_BYTES)
}

export function get(row: usize, lane: i32): Distance {
  return load<Distance>(row + lane * sizeof<Distance>())
}

export function set(row: usize, lane: i32, value: Distance): void {
  store<Distance>(row + lane * sizeof<Distance>(), value)
}

export function fill(row: usize, value: Distance): void {
  const all = v128.splat<Distance>(value)
  v128.store(row, all)
  if (NARROW) return
  v128.store(row, all, 16)
  v128.store(row, all, 32)
  v128.store(row, all, 48)
}

export function copy(to: usize, from: usize): void {
  v128.store(to, v128.load(from))
  if (NARROW) return
  v128.store(to, v128.load(from, 16), 16)
  v128.store(to, v128.load(from, 32), 32)
  v128.store(to, v128.load(from, 48), 48)
}

/** Sets each lane of `to` to that of `whole`, less that of `part`, plus `extra`. */
export function remainder(to: usize, whole: usize, part: usize, extra: Distance): void {
  const step = v128.splat<Distance>(extra)
  for (let at: usize = 0; at < 64; at += 16) {
    v128.store(to + at, v128.sub<Distance>(offer(whole + at, step), v128.load(part + at)))
  }
}

function greatest(a: v128, b: v128): v128 {
  return isFloat<Distance>() ? f64x2.pmax(a, b) : i32x4.max_s(a, b)
}

function least(a: v128, b: v128): v128 {
  return isFloat<Distance>() ? f64x2.pmin(a, b) : i32x4.min_s(a, b)
}

/** Sets each lane to `value`, or to that of `floors` where it is larger. */
export function fillAtLeast(row: usize, value: Distance, floors: usize): void {
  const all = v128.splat<Distance>(value)
  v128.store(row, greatest(all, v128.load(floors)))
  v128.store(row, greatest(all, v128.load(floors, 16)), 16)
  v128.store(row, greatest(all, v128.load(floors, 32)), 32)
  v128.store(row, greatest(all, v128.load(floors, 48)), 48)
}

function offer(from: usize, step: v128): v128 {
  return v128.add<Distance>(v128.load(from), step)
}

function lowerVector(to: usize, from: usize, step: v128): void {
  v128.store(to, least(v128.load(to), offer(from, step)))
}

/** Lowers each lane of `to` to that of `from` plus `weight`. */
export function lower(to: usize, from: usize, weight: Distance): void {
  const step = v128.splat<Distance>(weight)
  lowerVector(to, from, step)
  if (NARROW) return
  lowerVector(to + 16, from + 16, step)
  lowerVector(to + 32, from + 32, step)
  lowerVector(to + 48, from + 48, step)
}

/** The offers that were taken, and FAR in the other lanes. */
function improveVector(to: usize, from: usize, step: v128, far: v128): v128 {
  const known = v128.load(to)
  const offered = offer(from, step)
  v128.store(to, least(known, offered))
  return v128.bitselect(offered, far, v128.lt<Distance>(offered, known))
}

/** Does as `lower`, and returns the smallest value that it wrote; FAR if it changed nothing. */
export function improve(to: usize, from: usize, weight: Distance): Distance {
  const step = v128.splat<Distance>(weight)
  const far = v128.splat<Distance>(FAR)
  let smallest = improveVector(to, from, step, far)
  if (!NARROW) {
    smallest = least(
      least(smallest, improveVector(to + 16, from + 16, step, far)),
      least(improveVector(to + 32, from + 32, step, far), improveVector(to + 48, from + 48, step, far)),
    )
  }
  smallest = least(smallest, v128.shuffle<i64>(smallest, smallest, 1, 0))
  if (!isFloat<Distance>()) smallest = least(smallest, v128.shuffle<i32>(smallest, smallest, 1, 0, 3, 2))
  return v128.extract_lane<Distance>(smallest, 0)
}

function gap(high: usize, low: usize): v128 {
  return v128.sub<Distance>(v128.load(high), v128.load(low))
}

/** The most by which a lane of `row` is below that of `limits`. */
export function slack(row: usize, limits: usize): Distance {
  let most = greatest(
    greatest(gap(limits, row), gap(limits + 16, row + 16)),
    greatest(gap(limits + 32, row + 32), gap(limits + 48, row + 48)),
  )
  most = greatest(most, v128.shuffle<i64>(most, most, 1, 0))
  if (!isFloat<Distance>()) most = greatest(most, v128.shuffle<i32>(most, most, 1, 0, 3, 2))
  return v128.extract_lane<Distance>(most, 0)
}

/** A bit a lane, from the four comparisons of a row. */
function bits(a: v128, b: v128, c: v128, d: v128): u32 {
  return isFloat<Distance>()
    ? i64x2.bitmask(a) | (i64x2.bitmask(b) << 2) | (i64x2.bitmask(c) << 4) | (i64x2.bitmask(d) << 6)
    : i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)))
}

function narrowBits(a: v128): u32 {
  return isFloat<Distance>() ? i64x2.bitmask(a) : i32x4.bitmask(a)
}

function isTight(to: usize, from: usize, step: v128): v128 {
  return v128.eq<Distance>(v128.load(to), offer(from, step))
}

/** The lanes in which `to` is exactly `from` plus `weight`. */
export function tight(to: usize, from: usize, weight: Distance): u32 {
  const step = v128.splat<Distance>(weight)
  if (NARROW) return narrowBits(isTight(to, from, step))
  return bits(
    isTight(to, from, step),
    isTight(to + 16, from + 16, step),
    isTight(to + 32, from + 32, step),
    isTight(to + 48, from + 48, step),
  )
}

function isBelow(at: usize, limits: usize): v128 {
  return v128.lt<Distance>(v128.load(at), v128.load(limits))
}

/** The lanes in which `row` is below `limits`. */
export function below(row: usize, limits: usize): u32 {
  if (NARROW) return narrowBits(isBelow(row, limits))
  return bits(
    isBelow(row, limits),
    isBelow(row + 16, limits + 16),
    isBelow(row + 32, limits + 32),
    isBelow(row + 48, limits + 48),
  )
}
