/** The edges of the simulated network: they carry messages from one round to the next, and enforce the size limit. */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { type Field, type Inbox, type Kind, ModelViolation } from "./model.js"

const KIND_BITS = 5
const MOST_FIELDS = 4

/** A kind, as this network encodes it. */
interface Encoding {
  readonly code: number
  readonly bits: number
  /** Each value must be below its field's limit. A field that the kind lacks must be 0. */
  readonly limits: Float64Array
}

/** One round's messages. Each is stored at its receiver's arc, and a receiver's are linked in a list. */
class Mail {
  readonly first: Uint32Array
  readonly next: Uint32Array
  readonly code: Uint8Array
  readonly values: Float64Array
  /** The nodes that have some. */
  receivers: number[] = []

  constructor({ nodeCount, head }: Graph) {
    this.first = new Uint32Array(nodeCount).fill(NONE)
    this.next = new Uint32Array(head.length)
    this.code = new Uint8Array(head.length)
    this.values = new Float64Array(MOST_FIELDS * head.length)
  }
}

export class Wires {
  /** Room for a message's kind, three flags, three counts and a length. */
  readonly bitsPerEdge: number
  maxMessageBits = 0
  /** The messages of the node that was last opened. */
  readonly inbox: Inbox

  private readonly widths: Readonly<Record<Field, number>>
  private readonly kinds: Kind[] = []
  private readonly encodings = new Map<Kind, Encoding>()
  private arriving: Mail
  private leaving: Mail
  /** For each arc, the last tick in which it carried a message. */
  private readonly usedAt: Float64Array
  private tick = 1
  private unread = NONE
  private readerArc = 0

  constructor(private readonly graph: Graph) {
    const bits = (largest: number): number => largest.toString(2).length
    const heaviest = graph.weight.reduce((most, weight) => Math.max(most, weight), 1)
    this.widths = { flag: 1, count: bits(graph.nodeCount), length: bits(16 * graph.nodeCount * heaviest) }
    this.bitsPerEdge = KIND_BITS + 3 + 3 * this.widths.count + this.widths.length
    this.arriving = new Mail(graph)
    this.leaving = new Mail(graph)
    this.usedAt = new Float64Array(graph.head.length)
    const inbox = { kind: this.kinds[0], port: 0, a: 0, b: 0, c: 0, d: 0, next: (): boolean => this.read(inbox) }
    this.inbox = inbox
  }

  get inFlight(): boolean {
    return this.leaving.receivers.length > 0
  }

  /** Checks a message's values against its kind. */
  encode(kind: Kind, a: number, b: number, c: number, d: number): Encoding {
    const encoding = this.encodings.get(kind) ?? this.admit(kind)
    const { limits } = encoding
    if (fits(a, limits[0]) && fits(b, limits[1]) && fits(c, limits[2]) && fits(d, limits[3])) return encoding
    throw new ModelViolation(`The values ${[a, b, c, d]} do not fit a message "${kind.name}".`)
  }

  post(arc: number, { code, bits }: Encoding, a: number, b: number, c: number, d: number): void {
    const { graph, leaving } = this
    if (this.usedAt[arc] === this.tick) throw new ModelViolation("An edge got two messages in one round.")
    this.usedAt[arc] = this.tick
    if (bits > this.maxMessageBits) this.maxMessageBits = bits
    const receiver = graph.head[arc]
    const slot = graph.firstArc[receiver] + graph.reversePort[arc]
    if (leaving.first[receiver] === NONE) leaving.receivers.push(receiver)
    leaving.next[slot] = leaving.first[receiver]
    leaving.first[receiver] = slot
    leaving.code[slot] = code
    const { values } = leaving
    values[MOST_FIELDS * slot] = a
    values[MOST_FIELDS * slot + 1] = b
    values[MOST_FIELDS * slot + 2] = c
    values[MOST_FIELDS * slot + 3] = d
  }

  /** Ends a round. Returns the nodes that now have messages; each must be opened before the next call. */
  deliver(): number[] {
    const delivered = this.leaving
    this.leaving = this.arriving
    this.leaving.receivers = []
    this.arriving = delivered
    this.tick++
    return delivered.receivers
  }

  /** Points the inbox at a node's messages. */
  open(node: number): void {
    this.unread = this.arriving.first[node]
    this.arriving.first[node] = NONE
    this.readerArc = this.graph.firstArc[node]
  }

  private read(inbox: { -readonly [K in keyof Inbox]: Inbox[K] }): boolean {
    const slot = this.unread
    if (slot === NONE) return false
    const { next, code, values } = this.arriving
    this.unread = next[slot]
    inbox.kind = this.kinds[code[slot]]
    inbox.port = slot - this.readerArc
    inbox.a = values[MOST_FIELDS * slot]
    inbox.b = values[MOST_FIELDS * slot + 1]
    inbox.c = values[MOST_FIELDS * slot + 2]
    inbox.d = values[MOST_FIELDS * slot + 3]
    return true
  }

  private admit(kind: Kind): Encoding {
    const widths = kind.fields.map((field) => this.widths[field])
    const bits = widths.reduce((sum, width) => sum + width, KIND_BITS)
    if (bits > this.bitsPerEdge) {
      throw new ModelViolation(`A message "${kind.name}" has ${bits} bits; an edge carries ${this.bitsPerEdge}.`)
    }
    if (widths.length > MOST_FIELDS) throw new ModelViolation(`A message "${kind.name}" has over four fields.`)
    if (this.kinds.length === 2 ** KIND_BITS) throw new ModelViolation("The program uses too many kinds of message.")
    const limits = Float64Array.from({ length: MOST_FIELDS }, (_, field) => 2 ** (widths[field] ?? 0))
    const encoding = { code: this.kinds.push(kind) - 1, bits, limits }
    this.encodings.set(kind, encoding)
    return encoding
  }
}

const fits = (value: number, limit: number): boolean => value >= 0 && value < limit && Math.floor(value) === value
