/**
 * Forwarding by trial and error (§4.3 and §4.4). A router remembers nothing, so the header carries the destination's
 * labels for the levels still to be tried.
 */
import { ByteReader, ByteWriter, malformed } from "../../tables/codecs/bytes.js"
import { DELIVER, forwardOn, type Layout, type Router, type Step, UNREACHABLE } from "../../tables/router.js"
import { reaches } from "../parts/place.js"
import { intervalStep } from "../parts/trees/intervals.js"
import { ARRIVED } from "../parts/trees/step.js"
import { HierarchyTable, type Label, readLabel, writeLabel } from "./table.js"

const [UP, BACK, ACROSS, DOWN] = [0, 1, 2, 3]
const PHASES = ["to the source's leader", "back to the source", "between leaders", "to the destination"]

interface Trial {
  readonly target: number
  readonly level: number
  readonly phase: number
  /** The destination's label at this level. */
  readonly goal: Label
  /** While the trial may still fail: the source's label, and the destination's encoded labels of the later levels. */
  readonly retry?: { readonly source: Label; readonly later: Uint8Array } | undefined
}

function encode({ target, level, phase, goal, retry }: Trial): Uint8Array {
  const out = new ByteWriter().varint(4 * level + phase).varint(target)
  writeLabel(out, goal)
  if (retry) writeLabel(out, retry.source).raw(retry.later)
  return out.toBytes()
}

function decode(header: Uint8Array): Trial {
  const reader = new ByteReader(header)
  const code = reader.varint()
  const phase = code % 4
  const target = reader.varint()
  const goal = readLabel(reader)
  const retry = phase <= BACK ? { source: readLabel(reader), later: reader.raw(reader.remaining) } : undefined
  reader.end()
  return { target, level: Math.floor(code / 4), phase, goal, retry }
}

class PelegUpfalRouter implements Router {
  constructor(private readonly table: HierarchyTable) {}

  send(address: Uint8Array): Step {
    const reader = new ByteReader(address)
    const target = reader.varint()
    if (target === this.table.place.node) return DELIVER
    if (!reaches(this.table.place, target)) return UNREACHABLE
    return this.advance(this.begin(target, 0, reader.raw(reader.remaining)))
  }

  forward(header: Uint8Array): Step {
    const trial = decode(header)
    return trial.target === this.table.place.node ? DELIVER : this.advance(trial, header)
  }

  /** The trial of one level, at the source. */
  private begin(target: number, level: number, labels: Uint8Array): Trial {
    const reader = new ByteReader(labels)
    const goal = readLabel(reader)
    const source = this.table.region(level).home
    if (source.leader === goal.leader) return { target, level, phase: DOWN, goal }
    return { target, level, phase: UP, goal, retry: { source, later: reader.raw(reader.remaining) } }
  }

  /** `header` is the trial's encoding, where it has one already. */
  private advance(first: Trial, header?: Uint8Array): Step {
    for (let trial = first; ; trial = this.afterPhase(trial)) {
      const port = this.portFor(trial)
      if (port !== ARRIVED) return forwardOn(port, (trial === first && header) || encode(trial))
    }
  }

  private portFor({ level, phase, goal, retry }: Trial): number {
    const { node } = this.table.place
    const region = this.table.region(level)
    if (phase === ACROSS) {
      if (node === goal.leader) return ARRIVED
      const port = region.direct.get(goal.leader)
      if (port < 0) throw malformed(`no direct route leads to node ${goal.leader}`)
      return port
    }
    const { leader, number } = retry?.source ?? goal
    const wanted = phase === UP ? 0 : number
    // A cluster of one node has no tree.
    return node === leader && wanted === 0 ? ARRIVED : intervalStep(region.tree(leader), wanted)
  }

  private afterPhase(trial: Trial): Trial {
    const { target, level, phase, goal, retry } = trial
    if (phase === ACROSS) return { target, level, phase: DOWN, goal }
    if (!retry) throw malformed("a label leads to another node")
    if (phase === BACK) return this.begin(target, level + 1, retry.later)
    const known = this.table.region(level).direct.get(goal.leader) >= 0
    return known ? { target, level, phase: ACROSS, goal } : { ...trial, phase: BACK }
  }
}

function describeAddress(address: Uint8Array): Record<string, number | number[]> {
  const reader = new ByteReader(address)
  const node = reader.varint()
  const labels: Label[] = []
  while (reader.remaining > 0) labels.push(readLabel(reader))
  return { node, leaders: labels.map(({ leader }) => leader), numbers: labels.map(({ number }) => number) }
}

export const pelegUpfalLayout: Layout = {
  code: 10,
  open: (table) => new PelegUpfalRouter(new HierarchyTable(table)),
  entries: (table) => new HierarchyTable(table).entries(),
  describeAddress,
  phase(header) {
    const { level, phase } = decode(header)
    return `level ${level}, ${PHASES[phase]}`
  },
}
