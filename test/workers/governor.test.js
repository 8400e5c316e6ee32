import { afterEach, beforeEach, expect, test, vi } from "vitest"
import { Governor } from "#workers/governor.js"

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

/** A governor over a pretended process of 100 bytes, to which each shard adds its own for a second. */
function pretend(budget, workers) {
  const seen = { running: 0, most: 0, stopped: 0, renewed: 0, collected: 0, order: [], held: 0, idle: 0 }
  const governor = new Governor(budget, workers, {
    residentBytes: () => 100 + seen.held + seen.idle,
    collectGarbage: () => seen.collected++,
    async renewThreads() {
      seen.renewed++
      seen.idle = 0
    },
  })
  function run({ takes, bytes = takes, priority = 0, name }, signal = new AbortController().signal) {
    const start = (attempt) =>
      new Promise((resolve) => {
        const occupy = (sign) => {
          seen.held += sign * takes
          seen.running += sign
          seen.most = Math.max(seen.most, seen.running)
        }
        occupy(1)
        seen.order.push(name)
        const timer = setTimeout(() => resolve(occupy(-1)), 1000)
        attempt.onabort = () => {
          clearTimeout(timer)
          occupy(-1)
          seen.stopped++
        }
      })
    return governor.run({ priority, bytes, start }, signal).then(
      () => "done",
      (error) => error,
    )
  }
  async function finish(runs) {
    await vi.runAllTimersAsync()
    return Promise.all(runs)
  }
  return { seen, run, finish, many: (count, shard) => finish(Array.from({ length: count }, () => run(shard))) }
}

test("uses every worker when there is room, and fewer when the guess says so", async () => {
  const [roomy, tight] = [pretend(10_000, 8), pretend(1000, 8)]
  await roomy.many(20, { takes: 200 })
  await tight.many(20, { takes: 200 })
  expect([roomy.seen, tight.seen]).toMatchObject([
    { most: 8, stopped: 0 },
    { most: 3, stopped: 0 },
  ])
})

test("adds threads when shards take less than was guessed", async () => {
  const { seen, many } = pretend(1000, 8)
  await many(60, { takes: 100, bytes: 700 })
  expect(seen).toMatchObject({ most: 7, stopped: 0 })
})

test("stops the youngest shards when they take more than was guessed, and runs them later", async () => {
  const { seen, many } = pretend(1000, 8)
  expect(await many(20, { takes: 300, bytes: 10 })).toEqual(Array(20).fill("done"))
  expect(seen).toMatchObject({ stopped: 6, renewed: 0 })
})

test("halves the shards at once, and again if memory goes on rising", async () => {
  const { seen, run, finish } = pretend(1000, 8)
  const runs = Array.from({ length: 8 }, () => run({ takes: 10 }))
  for (const [idle, running] of [
    [840, 4],
    [840, 4],
    [900, 2],
  ]) {
    seen.idle = idle
    await vi.advanceTimersByTimeAsync(20)
    expect(seen).toMatchObject({ running, collected: 0 })
  }
  seen.idle = 0
  expect(await finish(runs)).toEqual(Array(8).fill("done"))
})

test("frees what idle threads hold before it gives up", async () => {
  const { seen, run, finish } = pretend(1000, 2)
  const shard = run({ takes: 600 })
  seen.idle = 600
  expect(await finish([shard])).toEqual(["done"])
  expect(seen.renewed).toBe(1)
})

test("fails a shard that does not fit alone, with the figures", async () => {
  const [error] = await pretend(1000, 2).many(1, { takes: 2000 })
  expect(error).toMatchObject({ _tag: "EnvironmentError", message: expect.stringMatching(/1 kB .* 2\.1 kB/) })
})

test("starts work by priority and then by age, and drops what is aborted", async () => {
  const { seen, run, finish } = pretend(1000, 1)
  const stop = new AbortController()
  const runs = [0, 1, 2, 1].map((priority, name) => run({ takes: 1, priority, name }))
  runs.push(run({ takes: 1, priority: 9, name: "dropped" }, stop.signal))
  stop.abort("enough")
  expect((await finish(runs)).at(-1)).toBe("enough")
  expect(seen.order).toEqual([0, 2, 1, 3])
})
