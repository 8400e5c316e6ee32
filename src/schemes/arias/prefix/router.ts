/**
 * Forwarding by prefixes of hashed names. A packet goes to the nearest node whose own name's hash has the same first
 * digit. From there it takes Thorup–Zwick routes, each to a node that shares at least one digit more, and the last of
 * those knows the name. At any node that has the name in its vicinity, it takes the shortest path instead.
 */
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, malformed, unpack } from "../../../tables/codecs/bytes.js"
import { type Entry, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../../tables/router.js"
import { type Course, readCourse, writeCourse } from "../../parts/levels/course.js"
import { agreedCourse } from "../../parts/levels/handshake.js"
import { LevelTable } from "../../parts/levels/level-table.js"
import { ByteList } from "../../parts/names/byte-list.js"
import { Dictionary } from "../../parts/names/dictionary.js"
import { FULL_HASH_BITS } from "../../parts/names/name-hash.js"
import { NamePorts } from "../../parts/names/name-ports.js"
import { type NameSetReader, readNameSet, readTextNames } from "../../parts/names/name-set.js"
import { hex, NamedRouter, type Packet, phaseNamer, startHeader } from "../../parts/names/named-router.js"
import { digitOf } from "../../parts/names/trie-shape.js"
import { ARRIVED } from "../../parts/trees/step.js"

const [TO_FIRST, TO_NEXT, TO_TARGET, DIRECT] = [0, 1, 2, 3]
const PHASES = ["to the dictionary", "to the next dictionary", "to the destination", "by a shortest path"]

const headerOf = (phase: number, name: Uint8Array, course: Course): Uint8Array =>
  writeCourse(startHeader(phase, name), course).view()

const courseOf = (bytes: Uint8Array): Course => readCourse(new ByteReader(bytes))

class PrefixRouter extends NamedRouter {
  /** This node's Thorup–Zwick address and table. */
  readonly address: Uint8Array
  readonly labelled: LevelTable
  private readonly nearby: NamePorts
  private readonly base: number
  private readonly depth: number
  private readonly width: number
  /** By first digit: a port plus 1, or 0 if no other node is to be asked. */
  private readonly firstPorts: Uint8Array
  /** Item i is for names that share i + 1 digits with this node's. By the next digit: a course, or nothing. */
  private readonly referrals: ByteList[] = []
  /** The courses to the nodes that share all digits. */
  private readonly block: Dictionary

  constructor({ own, degree }: Table, readNames: NameSetReader) {
    const reader = new ByteReader(own)
    super(reader)
    this.address = reader.bytes()
    this.labelled = new LevelTable(reader, degree)
    this.nearby = new NamePorts(reader, degree, readNames)
    this.base = reader.varint()
    this.depth = reader.byte()
    if (this.depth > FULL_HASH_BITS || (this.depth > 0 && this.base < 2)) throw malformed("its digits don't add up")
    this.width = bitsFor(degree + 1)
    this.firstPorts = reader.packed(this.width, this.base)
    for (let place = 1; place < this.depth; place++) this.referrals.push(new ByteList(reader))
    this.block = new Dictionary(readNames(reader), reader)
    reader.end()
  }

  protected start(name: Uint8Array): Step {
    return this.forward(startHeader(TO_FIRST, name).view())
  }

  protected relay({ header, phase, name, rest }: Packet): Step {
    const direct = this.nearby.get(name)
    if (direct >= 0) return forwardOn(direct, phase === DIRECT ? header : startHeader(DIRECT, name).view())
    if (phase === TO_FIRST) return this.consult(name)
    if (phase > TO_TARGET) throw malformed(`a packet in phase ${phase} has lost its way`)
    const course = readCourse(rest)
    if (phase === TO_NEXT && course.node === this.labelled.place.node) return this.consult(name)
    return this.follow(phase, name, course, course.turn ? undefined : header)
  }

  private consult(name: Uint8Array): Step {
    const { base, depth } = this
    const [wanted, own] = [this.hashOf(name), this.hashOf(this.name)]
    let shared = 0
    while (shared < depth && digitOf(wanted, base, shared) === digitOf(own, base, shared)) shared++
    if (shared === depth) return this.depart(TO_TARGET, name, this.block.get(name))
    const digit = digitOf(wanted, base, shared)
    if (shared > 0) return this.depart(TO_NEXT, name, this.referrals[shared - 1].at(digit))
    const port = this.firstPort(digit)
    return port < 0 ? UNREACHABLE : forwardOn(port, startHeader(TO_FIRST, name).view())
  }

  private depart(phase: number, name: Uint8Array, stored: Uint8Array | undefined): Step {
    return stored?.length ? this.follow(phase, name, courseOf(stored)) : UNREACHABLE
  }

  /** `header` is the one that brought the packet, if the step can't change it. */
  private follow(phase: number, name: Uint8Array, course: Course, header?: Uint8Array): Step {
    const port = this.labelled.step(course)
    if (port === ARRIVED) throw malformed("a course leads to a node of another name")
    return forwardOn(port, header ?? headerOf(phase, name, course))
  }

  private firstPort(digit: number): number {
    return unpack(this.firstPorts, this.width, digit) - 1
  }

  *entries(): Generator<Entry> {
    const about = (stored: Uint8Array, place: number): Pick<Entry, "node" | "detail"> => ({
      node: courseOf(stored).node,
      detail: { place, course: hex(stored) },
    })
    yield* this.labelled.entries()
    yield* this.nearby.entries()
    for (let key = 0; key < this.base; key++) {
      if (this.firstPort(key) >= 0) yield { kind: "digit", key, port: this.firstPort(key), detail: { place: 0 } }
    }
    for (const [index, list] of this.referrals.entries()) {
      for (let key = 0; key < list.size; key++) {
        if (list.at(key).length > 0) yield { kind: "digit", key, ...about(list.at(key), index + 1) }
      }
    }
    for (const [key, stored] of this.block) yield { kind: "name", key, ...about(stored, this.depth) }
  }
}

const layout = (code: number, readNames: NameSetReader): Layout => ({
  code,
  open: (table) => new PrefixRouter(table, readNames),
  entries: (table) => new PrefixRouter(table, readNames).entries(),
  phase: phaseNamer(PHASES),
  handshake(source, target) {
    const { labelled, address, name } = new PrefixRouter(target.table, readNames)
    return headerOf(
      TO_TARGET,
      name,
      agreedCourse(new PrefixRouter(source.table, readNames).labelled, courseOf(address), () => labelled),
    )
  },
})

export const ariasPrefixLayout = layout(26, readNameSet)
export const firstPrefixLayout = layout(20, readTextNames)
