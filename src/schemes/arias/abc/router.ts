/**
 * Forwarding in schemes A, B and C. A packet goes to the nearest holder of its name's block, learns a label there, and
 * follows it by way of a landmark. At any node that knows the name, it takes the shortest path instead.
 */
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, malformed, sameBytes, unpack } from "../../../tables/codecs/bytes.js"
import { PortRow } from "../../../tables/codecs/port-row.js"
import { type Entry, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../../tables/router.js"
import { Dictionary } from "../../parts/names/dictionary.js"
import { NamePorts } from "../../parts/names/name-ports.js"
import { type NameSetReader, readNameSet, readTextNames } from "../../parts/names/name-set.js"
import { hex, NamedRouter, type Packet, phaseNamer, readPacket, startHeader } from "../../parts/names/named-router.js"
import { byCellTree, byDescent, byFirstPort, type LastLeg, type LegReader } from "./last-legs.js"

const [TO_DICTIONARY, TO_LANDMARK, DOWN, DIRECT] = [0, 1, 2, 3]
const PHASES = ["to the dictionary", "to the landmark", "down the tree", "by a shortest path"]
const NO_LABEL = new Uint8Array(0)

class DictionaryRouter extends NamedRouter {
  /** This node's own, for a handshake that follows no look-up. */
  readonly label: Uint8Array
  private readonly degree: number
  private readonly blockCount: number
  private readonly held = new Map<number, Dictionary>()
  private readonly nearby: NamePorts
  private readonly blockPorts: Uint8Array
  /** -1 if this node is no landmark. */
  private readonly ownLandmark: number
  private readonly landmarks: PortRow
  private readonly leg: LastLeg

  constructor({ own, shared, degree }: Table, readLeg: LegReader, readNames: NameSetReader) {
    const reader = new ByteReader(own)
    super(reader)
    this.degree = degree
    this.label = reader.bytes()
    this.blockCount = reader.varint()
    if (this.blockCount === 0 || shared.length % 2 === 1) throw malformed("its blocks don't add up")
    for (let part = 0; part < shared.length; part += 2) {
      this.held.set(
        reader.varint(),
        new Dictionary(readNames(new ByteReader(shared[part])), new ByteReader(shared[part + 1])),
      )
    }
    this.nearby = new NamePorts(reader, degree, readNames)
    this.blockPorts = reader.packed(bitsFor(degree), this.blockCount)
    this.ownLandmark = reader.varint() - 1
    this.landmarks = new PortRow(reader, degree)
    this.leg = readLeg(reader, { degree, ownLandmark: this.ownLandmark, landmarkCount: this.landmarks.size })
    reader.end()
  }

  protected start(name: Uint8Array): Step {
    return this.forward(headerOf(TO_DICTIONARY, name, NO_LABEL))
  }

  protected relay(packet: Packet): Step {
    const { header, phase, name } = packet
    const direct = this.nearby.get(name)
    if (direct >= 0) return forwardOn(direct, inPhase(DIRECT, header))
    if (phase === TO_LANDMARK || phase === DOWN) return this.follow(packet)
    if (phase !== TO_DICTIONARY) throw malformed(`a packet in phase ${phase} has lost its way`)
    const block = this.hashOf(name) % this.blockCount
    const dictionary = this.held.get(block)
    if (!dictionary) return forwardOn(this.blockPort(block), header)
    const label = dictionary.get(name)
    return label ? this.forward(headerOf(TO_LANDMARK, name, label)) : UNREACHABLE
  }

  private follow({ header, phase, name, rest }: Packet): Step {
    const label = new ByteReader(rest.bytes())
    const landmark = label.varint()
    if (landmark >= this.landmarks.size) throw malformed(`there is no landmark ${landmark}`)
    const step = this.leg.step(landmark, label, phase === DOWN && rest.remaining > 0 ? rest.varint() : 0)
    if (!step) return forwardOn(this.landmarks.get(landmark), header)
    if (step.descended === undefined) return forwardOn(step.port, step.rising ? header : inPhase(DOWN, header))
    return forwardOn(step.port, startHeader(DOWN, name).bytes(label.source).varint(step.descended).view())
  }

  private blockPort(block: number): number {
    return unpack(this.blockPorts, bitsFor(this.degree), block)
  }

  *entries(): Generator<Entry> {
    yield* this.nearby.entries()
    for (let key = 0; this.degree > 1 && key < this.blockCount; key++) {
      yield this.held.has(key) ? { kind: "block", key } : { kind: "block", key, port: this.blockPort(key) }
    }
    for (const [block, dictionary] of this.held) {
      for (const [key, label] of dictionary) yield { kind: "name", key, detail: { block, label: hex(label) } }
    }
    for (let key = 0; key < this.landmarks.size; key++) {
      const toward = key === this.ownLandmark ? {} : { port: this.landmarks.get(key) }
      yield { kind: "landmark", key, ...toward, ...this.leg.about?.(key) }
    }
    yield* this.leg.entries?.() ?? []
  }
}

const headerOf = (phase: number, name: Uint8Array, label: Uint8Array): Uint8Array =>
  startHeader(phase, name).bytes(label).view()

const inPhase = (phase: number, header: Uint8Array): Uint8Array =>
  header[0] === phase ? header : new Uint8Array(header).fill(phase, 0, 1)

const layout = (code: number, readLeg: LegReader, readNames: NameSetReader): Layout => ({
  code,
  open: (table) => new DictionaryRouter(table, readLeg, readNames),
  entries: (table) => new DictionaryRouter(table, readLeg, readNames).entries(),
  phase: phaseNamer(PHASES),
  handshake(_, { table }, delivered) {
    // A packet that arrived before its look-up has learnt no label.
    const target = new DictionaryRouter(table, readLeg, readNames)
    const learnt = sameBytes(delivered, target.name) ? NO_LABEL : readPacket(delivered).rest.bytes()
    return headerOf(TO_LANDMARK, target.name, learnt.length > 0 ? learnt : target.label)
  },
})

export const ariasALayout = layout(23, byDescent, readNameSet)
export const ariasBLayout = layout(24, byCellTree, readNameSet)
export const ariasCLayout = layout(25, byFirstPort, readNameSet)

export const firstDictionaryLayouts = [byDescent, byCellTree, byFirstPort].map((leg, at) =>
  layout(17 + at, leg, readTextNames),
)
