import { describe, expect, test } from "vitest"
import { UsageError } from "#base/errors.js"
import { regroup } from "#pipeline/regroup.js"
import { fanOut, job, perBlock, repeat, scatter } from "#pipeline/stage.js"
import { buildPlan, planOver } from "../support/plans.js"

const declare = (name, inputs = {}) => ({ name, version: 1, inputs })

/** Builds a plan over `stage`, and gives what `read` makes of its output in a later job. */
async function outputOf(stage, read = (output) => output) {
  let seen
  const run = (context) => {
    seen = read(context.inputs.stage, context)
  }
  const built = await buildPlan(planOver({ reader: job({ ...declare("reader", { stage }), run }) }))
  return { seen, ...built }
}

describe("kinds of stage", () => {
  test("a job's output keeps its typed arrays and infinite numbers", async () => {
    const data = { far: Infinity, nested: [{ bytes: Uint8Array.of(1, 2, 3) }], reals: Float64Array.of(0.5, 2 ** 50) }
    expect((await outputOf(job({ ...declare("data"), run: () => data }))).seen).toEqual(data)
  })

  test("a fan-out sets up once, and gives its shards in order although they share a buffer", async () => {
    let setUps = 0
    const run = () => {
      const buffer = new Uint32Array(1)
      setUps++
      return (shard) => buffer.fill(shard * shard)
    }
    const { seen } = await outputOf(fanOut({ ...declare("squares"), shards: () => 4, run }), (all) => [...all])
    expect(seen.map(([square]) => square)).toEqual([0, 1, 4, 9])
    expect(setUps).toBe(1)
  })

  test("a fan-out may have no shards", async () => {
    const none = fanOut({ ...declare("none"), shards: () => 0, run: () => () => 1 })
    expect((await outputOf(none, (all) => [...all])).seen).toEqual([])
  })

  test("perBlock covers every node once", async () => {
    const ranges = perBlock({ ...declare("ranges"), run: () => (block) => [block.start, block.end] })
    expect((await outputOf(ranges, (all) => [...all].flat())).seen).toEqual([0, 64, 64, 128, 128, 192, 192, 225])
  })

  test("a scatter gives each block its pieces in order of shard, without the missing ones", async () => {
    const run = () => (shard) => (block) => (shard >= block.index ? 10 * shard + block.index : undefined)
    const pieces = scatter({ ...declare("pieces"), shards: () => 3, run })
    const { seen } = await outputOf(pieces, (all, { blocks }) => [...blocks].map((block) => all.at(block)))
    expect(seen).toEqual([[0, 10, 20], [11, 21], [22], []])
  })

  test("regroup sorts records by node, and keeps the order of shard and emission", async () => {
    const emitted = Array.from({ length: 5 }, (_, shard) =>
      Array.from({ length: 300 }, (_, at) => [(at * 37 + shard * 11) % 190, at, 2 ** 40 + shard]),
    )
    const records = regroup({
      ...declare("records"),
      columns: { small: Uint16Array, large: Float64Array },
      shards: () => emitted.length,
      run: () => (shard, emit) => {
        for (const record of emitted[shard]) emit(...record)
      },
    })
    const { seen } = await outputOf(records, (all, { blocks }) =>
      [...blocks].flatMap((block) => {
        const { first, small, large } = all.at(block)
        return Array.from(small, (value, row) => [
          block.start + first.findLastIndex((at) => at <= row),
          value,
          large[row],
        ])
      }),
    )
    expect(seen).toEqual(emitted.flat().sort((a, b) => a[0] - b[0]))
  })

  test("repeat stands for its first round that is done, and runs no later one", async () => {
    const round = (index, previous) => {
      const value = job({
        ...declare(`value ${index}`, previous && { previous }),
        run: ({ inputs }) => 2 * (inputs.previous ?? 1),
      })
      return { value, done: job({ ...declare(`done ${index}`, { value }), run: ({ inputs }) => inputs.value > 5 }) }
    }
    const { seen, stages } = await outputOf(repeat(round(0), ({ value }, index) => round(index, value)).value)
    expect(seen).toBe(8)
    expect(stages.filter(({ stage }) => stage.startsWith("value"))).toHaveLength(3)
  })
})

describe("a plan", () => {
  test("runs a stage once, however many read it", async () => {
    let runs = 0
    const shared = job({ ...declare("shared"), run: () => ++runs })
    const reader = (name) => job({ ...declare(name, { shared }), run: ({ inputs }) => inputs.shared })
    await buildPlan(planOver({ left: reader("left"), right: reader("right"), shared }))
    expect(runs).toBe(1)
  })

  test("can't have two stages of one name", async () => {
    const twin = () => job({ ...declare("twin"), run: () => 1 })
    await expect(buildPlan(planOver({ a: twin(), b: twin() }))).rejects.toThrow('named "twin"')
  })

  test("adds up its shards' notes, and gives each warning once", async () => {
    const run =
      ({ note, warn }) =>
      (shard) => {
        note("total", shard)
        note("radius", Infinity)
        warn("careful")
      }
    const { manifest, warnings } = await outputOf(fanOut({ ...declare("remarks"), shards: () => 4, run }))
    expect(manifest.notes).toEqual({ total: 6, radius: "Infinity" })
    expect(warnings).toEqual(["careful"])
  })

  test("has a random stream for each seed, stage and item", async () => {
    const draws = []
    const draw = (name) => job({ ...declare(name), run: ({ random }) => draws.push(random(1)(), random(2)()) })
    for (const seed of ["a", "b", "a"]) await buildPlan(planOver({ x: draw("x"), y: draw("y") }), { seed })
    expect(new Set(draws).size).toBe(8)
    expect(draws.slice(8)).toEqual(draws.slice(0, 4))
  })

  test("passes on a stage's typed error", async () => {
    const run = () => {
      throw new UsageError({ message: "No.", remedy: "Other." })
    }
    await expect(outputOf(job({ ...declare("refusal"), run }))).rejects.toMatchObject({ exitCode: 2, remedy: "Other." })
  })
})
