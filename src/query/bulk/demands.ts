/** The demands of a traffic study, from the user or drawn at random, cut into the tasks of a crew. */
import { Growable, groupAt, groupBy, lowerBound, sequence } from "../../base/arrays.js"
import { InputError, quote } from "../../base/errors.js"
import { randomBelow, randomStream } from "../../base/random.js"
import { inFile } from "../../formats/bytes/source.js"
import { isWeight } from "../../formats/numbers.js"
import { NumberMarks } from "../../formats/records/number-marks.js"
import type { Column, Row } from "../../formats/writers/tidy.js"
import { componentNodes, componentOf, components, type Graph, reachableFrom } from "../../graph/graph.js"
import type { Flows } from "./loads.js"
import type { LookUp } from "./look-up.js"
import type { BulkOptions, DemandList, PairColumns } from "./options.js"
import { eachPair } from "./read-pairs.js"

/** A task is at most so many, whatever the number of threads, so that sums are rounded the same way. */
const TASK_TARGETS = 64
const TASK_FLOWS = 20_000
/** Each target costs a search, so a large sample takes more sources for each. */
const SAMPLED_TARGETS = 2048

export interface Demands {
  /** Those that have a path, and their total amount. */
  readonly count: number
  readonly amount: number
  readonly unreachable: number
  /** The user's columns that pass through. Demands with the same cells in them are one class. */
  readonly kept: ReadonlyArray<Column>
  /** Those of one class follow one another. */
  readonly tasks: ReadonlyArray<{ readonly cells: Row; flows(): Flows }>
}

const NO_CELLS: Row = []

export function sampleDemands(graph: Graph, pairs: number | "all", seed: string): Demands {
  let connected = 0
  const pairsUpTo = Array.from(components(graph), ({ start, end }) => (connected += (end - start) * (end - start - 1)))
  const count = pairs === "all" || connected === 0 ? connected : pairs
  const random = randomStream(seed, "traffic")
  const drawTarget = (): number => {
    const { start, end } = componentNodes(graph, lowerBound(pairsUpTo, randomBelow(random, connected) + 1))
    return start + randomBelow(random, end - start)
  }
  const targets =
    pairs === "all"
      ? sequence(0, graph.nodeCount)
      : Uint32Array.from({ length: Math.min(count, SAMPLED_TARGETS) }, drawTarget).sort()
  const flowsTo = (index: number, add: (source: number) => void): void => {
    const { start, end } = reachableFrom(graph, targets[index])
    const others = end - start - 1
    const share =
      pairs === "all"
        ? others
        : Math.floor(((index + 1) * count) / targets.length) - Math.floor((index * count) / targets.length)
    const draw = randomStream(seed, "traffic", index)
    for (let at = 0; at < share; at++) {
      const other = start + (pairs === "all" ? at : randomBelow(draw, others))
      add(other < targets[index] ? other : other + 1)
    }
  }
  const step = Math.max(1, Math.min(TASK_TARGETS, Math.floor((TASK_FLOWS * targets.length) / Math.max(1, count))))
  const tasks = Array.from({ length: Math.ceil(targets.length / step) }, (_, task) => ({
    cells: NO_CELLS,
    flows(): Flows {
      const [from, to] = [new Growable(Uint32Array), new Growable(Uint32Array)]
      for (let index = step * task; index < Math.min(targets.length, step * (task + 1)); index++) {
        flowsTo(index, (source) => {
          from.push(source)
          to.push(targets[index])
        })
      }
      return { sources: from.view(), targets: to.view(), amounts: new Float64Array(from.length).fill(1) }
    },
  }))
  return { count, amount: count, unreachable: 0, kept: [], tasks }
}

export interface DemandColumns extends PairColumns {
  /** The column of the amounts, where it is not named like amount: a name, or a number from 1. Without one, each demand is 1. */
  readonly amount?: string | undefined
}

export async function readDemands(
  list: DemandList,
  graph: Graph,
  lookUp: LookUp,
  options: BulkOptions & DemandColumns,
  signal: AbortSignal,
): Promise<Demands> {
  const [sources, targets, classOf, rowOf, sent] = [0, 1, 2, 3, 4].map(() => new Growable(Uint32Array))
  /** By row. What their commas mean is known only at the end. */
  const amounts = new Growable(Float64Array)
  const marks = new NumberMarks()
  const classes = new Map<string, { index: number; cells: Row }>()
  let unreachable = 0
  let columns: ReadonlyArray<Column> = []
  const { hasSemicolons } = await eachPair(list, lookUp, options, {
    flag: "--demands",
    names: graph.names,
    areDemands: true,
    signal,
    begin(kept) {
      columns = kept
    },
    visit({ source, target, amount: cell, kept: cells }, place) {
      const row = amounts.length
      const amount = cell === undefined ? 1 : marks.parse(cell, row, place)
      if (!isWeight(amount)) throw badAmount(cell)
      amounts.push(amount)
      if (source < 0) return
      if (componentOf(graph, source) !== componentOf(graph, target)) return void unreachable++
      sent.push(row)
      if (source === target || amount === 0) return
      const key = JSON.stringify(cells)
      const { index } = classes.get(key) ?? { index: classes.size }
      if (index === classes.size) classes.set(key, { index, cells })
      classOf.push(index)
      sources.push(source)
      targets.push(target)
      rowOf.push(row)
    },
    drain: async () => {},
  })
  try {
    lookUp.warnings.push(...NumberMarks.settle([[marks, amounts.view()]], "amount", hasSemicolons))
  } catch (error) {
    throw inFile(String(list), error)
  }
  const amount = sent.view().reduce((sum, row) => sum + amounts.values[row], 0)
  const byTarget = groupBy(sequence(0, targets.length), graph.nodeCount, (flow) => targets.values[flow]).item
  const byClass = groupBy(byTarget, classes.size, (flow) => classOf.values[flow])
  const tasks = [...classes.values()].flatMap(({ index, cells }) =>
    cutByTargets(groupAt(byClass, index), targets.values).map((flows) => ({
      cells,
      flows: (): Flows => ({
        sources: flows.map((flow) => sources.values[flow]),
        targets: flows.map((flow) => targets.values[flow]),
        amounts: Float64Array.from(flows, (flow) => amounts.values[rowOf.values[flow]]),
      }),
    })),
  )
  return { count: sent.length, amount, unreachable, kept: columns, tasks }
}

const badAmount = (cell = ""): InputError =>
  new InputError({
    message: `The amount ${quote(cell)} is not a number of zero or more.`,
    remedy: "Correct it, or name another column with --amount.",
  })

function cutByTargets(flows: Uint32Array, targetOf: Uint32Array): Uint32Array[] {
  const runs: Uint32Array[] = []
  for (let start = 0, end = 1, targets = 1; start < flows.length; end++) {
    if (end < flows.length && targetOf[flows[end]] !== targetOf[flows[end - 1]]) targets++
    if (end < flows.length && targets <= TASK_TARGETS && end - start < TASK_FLOWS) continue
    runs.push(flows.subarray(start, end))
    start = end
    targets = 1
  }
  return runs
}
