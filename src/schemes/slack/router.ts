/** Forwarding by name with slack: consult one stop after another until one has the label, then route by that. */
import type { IntervalRecord } from "../../metric/trees/intervals.js"
import { ByteReader, type ByteWriter, malformed } from "../../tables/codecs/bytes.js"
import {
  DELIVER,
  type Entry,
  forwardOn,
  type Layout,
  type Router,
  type Step,
  type Table,
  UNREACHABLE,
} from "../../tables/router.js"
import { hashName, type NameHash, readNameHash } from "../parts/names/name-hash.js"
import { type RangeReader, RangeTable, readPackedRanges } from "../parts/ranges/table.js"
import { intervalStep, readIntervalRecord } from "../parts/trees/intervals.js"
import { ARRIVED } from "../parts/trees/step.js"
import {
  DOWN_TREE,
  decodeHeader,
  encodeHeader,
  type Header,
  PHASES,
  TO_BALL,
  TO_DESTINATION,
  TO_STOP,
  toDestination,
  toStop,
} from "./header.js"
import { type Labels, type LabelsReader, readFirstLabels, readLabels } from "./labels.js"

/** The tree to consult (its root's label, its number and its size), and the next stop as a header names it. */
export type Stop = Pick<Header, "label" | "tree" | "nextPoint" | "nextSlot"> & { readonly size: number }

export const writeStop = (out: ByteWriter, { label, tree, size, nextPoint, nextSlot }: Stop): ByteWriter =>
  out.varint(label).varint(tree).varint(size).varint(nextPoint).varint(nextSlot)

function readStop(reader: ByteReader): Stop {
  const [label, tree, size] = [reader.varint(), reader.varint(), reader.varint()]
  if (size === 0) throw malformed("a search tree is empty")
  return { label, tree, size, nextPoint: reader.varint(), nextSlot: reader.varint() }
}

function* readAll<T>(bytes: Uint8Array, readOne: (reader: ByteReader) => T): Generator<T> {
  for (const reader = new ByteReader(bytes); reader.remaining > 0; ) yield readOne(reader)
}

/** Table: ranges, name hash, stops, search trees, dictionary. A dictionary of the whole component is a shared part. */
class SlackRouter implements Router {
  private readonly ranges: RangeTable
  private readonly hash: NameHash
  private readonly stopBytes: Uint8Array
  private readonly treeBytes: Uint8Array
  private readonly dictionary: Labels
  private readonly degree: number
  /** Most packets only pass through, so these are read when first used. */
  private readStops: Stop[] | undefined
  private readTrees: Map<number, IntervalRecord> | undefined

  constructor({ own, shared, degree }: Table, readDictionary: LabelsReader, readRanges?: RangeReader) {
    const reader = new ByteReader(own)
    this.degree = degree
    this.ranges = new RangeTable(reader, degree, readRanges)
    this.hash = readNameHash(reader)
    this.stopBytes = reader.bytes()
    this.treeBytes = reader.bytes()
    this.dictionary = readDictionary(shared.length > 0 ? new ByteReader(shared[0]) : reader, this.ranges.place)
    reader.end()
  }

  send(name: Uint8Array): Step {
    return this.proceed(toStop(this.ranges.place.node, 0, name))
  }

  forward(bytes: Uint8Array): Step {
    const header = decodeHeader(bytes)
    const port = this.portFor(header)
    return port === ARRIVED ? this.proceed(header) : forwardOn(port, bytes)
  }

  /** Does all that can be done at this node, where a leg has ended. */
  private proceed(arrived: Header): Step {
    let header = arrived
    // A stop takes three legs at most, and none is consulted twice. Each takes five bytes or more.
    for (let legs = 0; legs < this.stopBytes.length + PHASES.length; legs++) {
      if (header.phase === TO_DESTINATION) return DELIVER
      const next = this.nextLeg(header)
      if (next === undefined) return UNREACHABLE
      const port = this.portFor(next)
      if (port !== ARRIVED) return forwardOn(port, encodeHeader(next))
      header = next
    }
    throw malformed("its stops form a loop")
  }

  private portFor({ phase, label, tree, holder }: Header): number {
    if (phase !== DOWN_TREE) return label === this.ranges.place.node ? ARRIVED : this.ranges.portToward(label)
    const record = this.trees.get(tree)
    if (record) return intervalStep(record, holder)
    // A tree of one node is not stored.
    if (holder === 0) return ARRIVED
    throw malformed(`this node is not in search tree ${tree}`)
  }

  private nextLeg(header: Header): Header | undefined {
    const { phase, nextPoint, nextSlot, name } = header
    if (phase === TO_STOP) {
      const stop = this.stops[nextSlot]
      if (stop === undefined) throw malformed(`there is no stop ${nextSlot}`)
      return { ...stop, phase: TO_BALL, holder: hashName(this.hash, name) % stop.size, name }
    }
    if (phase === TO_BALL) return { ...header, phase: DOWN_TREE, label: 0 }
    const rank = this.dictionary.names.rankOf(name)
    if (rank >= 0) return toDestination(this.dictionary.labelAt(rank))
    return nextPoint === 0 ? undefined : toStop(nextPoint - 1, nextSlot, name)
  }

  private get stops(): Stop[] {
    this.readStops ??= [...readAll(this.stopBytes, readStop)]
    return this.readStops
  }

  private get trees(): Map<number, IntervalRecord> {
    this.readTrees ??= new Map(
      readAll(this.treeBytes, (reader) => [reader.varint(), readIntervalRecord(reader, this.degree)] as const),
    )
    return this.readTrees
  }

  *entries(): Generator<Entry> {
    yield* this.ranges.entries()
    for (const [key, { label, tree, size, nextPoint, nextSlot }] of this.stops.entries()) {
      const onward = nextPoint > 0 && { nextLabel: nextPoint - 1, nextStop: nextSlot }
      yield { kind: "stop", key, detail: { rootLabel: label, tree, size, ...onward } }
    }
    for (const [key, { number, size, children }] of this.trees) {
      yield { kind: "search tree", key, detail: { number, size } }
      for (const { port, ...detail } of children) yield { kind: "child", key, port, detail }
    }
    let rank = 0
    for (const key of this.dictionary.names)
      yield { kind: "name", key, detail: { label: this.dictionary.labelAt(rank++) } }
  }
}

const layout = (code: number, readDictionary: LabelsReader, readRanges?: RangeReader): Layout => ({
  code,
  open: (table) => new SlackRouter(table, readDictionary, readRanges),
  entries: (table) => new SlackRouter(table, readDictionary, readRanges).entries(),
  phase: (header) => PHASES[decodeHeader(header).phase],
})

export const slackLayout = layout(34, readLabels)
export const firstSlackLayout = layout(33, readFirstLabels, readPackedRanges)
