import { expect, test } from "vitest"
import { Pace } from "#cli/terminal/pace.js"

/** The time left of 1,000 shards, at `pause` after shards that took these milliseconds. */
function left(gaps, pause = 0) {
  const pace = new Pace()
  let now = 0
  gaps.forEach((gap, done) => {
    now += gap
    pace.advance(now, done + 1)
  })
  return pace.secondsLeft(now + pause, 1000)
}

const even = (count, gap) => Array(count).fill(gap)

test("a long wait for the first shard does not count", () => {
  expect(left([600_000])).toBeUndefined()
  expect(left([600_000, ...even(19, 200)])).toBeCloseTo(196)
  expect(left([600_000, ...even(499, 200)])).toBeCloseTo(100)
})

test("no time is shown while the pace changes, or the stage stands still", () => {
  expect(left([...even(10, 5000), ...even(10, 200)])).toBeUndefined()
  expect(left(even(20, 200), 30_000)).toBeUndefined()
})
