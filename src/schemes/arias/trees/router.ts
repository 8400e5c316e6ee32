/**
 * Forwarding by name inside trees. Each tree spreads its members' labels over a trie of *directories*, whose top is at
 * its root. A source tries its *home* trees in turn, and a packet whose name a tree lacks comes back for the next.
 */
import { ByteReader, type ByteWriter, malformed, sameBytes } from "../../../tables/codecs/bytes.js"
import { type Entry, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../../tables/router.js"
import { ByteList } from "../../parts/names/byte-list.js"
import { Dictionary } from "../../parts/names/dictionary.js"
import { type NameSetReader, readNameSet, readTextNames } from "../../parts/names/name-set.js"
import { hex, NamedRouter, type Packet, phaseNamer, startHeader } from "../../parts/names/named-router.js"
import { heavyPathStep, readHeavyPathLabel, readHeavyPathRecord } from "../../parts/trees/heavy-paths.js"
import { readIntervalRecord, readShortLabel, shortLabelStep } from "../../parts/trees/intervals.js"
import { ARRIVED } from "../../parts/trees/step.js"

const [TO_ROOT, TO_DICTIONARY, TO_TARGET, TO_SOURCE] = [0, 1, 2, 3]
const PHASES = ["to the root", "to the dictionary", "along the tree", "back to the source"]
const NO_LABEL = new Uint8Array(0)

/** A tree's id is its level, plus LEVELS times its number within the level. */
export const LEVELS = 64
/** What a tree is to one member. A packet that misses in the last home has no other to try. */
export const Role = { Member: 0, Home: 1, LastHome: 2 } as const

/** A node's place in one tree, under either kind of tree routing. */
interface TreePlace {
  readonly number: number
  readonly portUp: number
  readonly children?: ReadonlyArray<{ readonly number: number; readonly port: number }>
  /** A port, or ARRIVED. */
  step(label: Uint8Array): number
}

type PlaceReader = (reader: ByteReader, degree: number) => TreePlace

class Directory {
  readonly labels: Dictionary
  /** The labels of the directories below this one. */
  readonly below: ByteList
  private readonly digitValue: number

  constructor(reader: ByteReader, readNames: NameSetReader) {
    this.labels = new Dictionary(readNames(reader), reader)
    this.below = new ByteList(reader)
    this.digitValue = this.below.size > 0 ? reader.varint() : 0
    reader.end()
  }

  /** The label of the directory to ask next, if there is one. */
  referral(hash: number): Uint8Array | undefined {
    return this.below.size > 0 ? this.below.at(Math.floor(hash / this.digitValue) % this.below.size) : undefined
  }
}

interface Membership {
  readonly tree: number
  readonly role: number
  /** What follows the id and the role, for `open`. */
  readonly bytes: Uint8Array
  opened?: OpenMembership
}

interface OpenMembership extends Pick<Membership, "tree" | "role"> {
  readonly place: TreePlace
  readonly label: Uint8Array
  readonly directory: Directory | undefined
}

/** What a packet carries through one tree. */
interface Errand {
  readonly name: Uint8Array
  /** The source's label; empty in its last home. */
  readonly returnTo: Uint8Array
}

const headerFor = (phase: number, tree: number, stop: Uint8Array, { name, returnTo }: Errand): ByteWriter =>
  startHeader(phase, name).varint(tree).bytes(stop).raw(returnTo)

class TreesRouter extends NamedRouter {
  /** In ascending order of level. */
  readonly memberships: ReadonlyArray<Membership>
  private readonly degree: number

  constructor(
    { own, degree }: Table,
    private readonly readPlace: PlaceReader,
    private readonly readNames: NameSetReader,
  ) {
    const reader = new ByteReader(own)
    super(reader)
    this.degree = degree
    this.memberships = Array.from({ length: reader.count() }, () => ({
      tree: reader.varint(),
      role: reader.byte(),
      bytes: reader.bytes(),
    }))
    reader.end()
  }

  open(membership: Membership): OpenMembership {
    if (membership.opened) return membership.opened
    const { tree, role, bytes } = membership
    const reader = new ByteReader(bytes)
    const place = this.readPlace(reader, this.degree)
    const label = reader.bytes()
    membership.opened = {
      tree,
      role,
      place,
      label,
      directory: reader.remaining > 0 ? new Directory(reader, this.readNames) : undefined,
    }
    return membership.opened
  }

  find(tree: number): Membership | undefined {
    return this.memberships.find((each) => each.tree === tree)
  }

  /** Tries the first home above a level. */
  protected start(name: Uint8Array, level = -1): Step {
    const next = this.memberships.find(({ tree, role }) => role !== Role.Member && tree % LEVELS > level)
    if (!next) throw malformed("a node has no home tree left")
    const home = this.open(next)
    const errand = { name, returnTo: home.role === Role.Home ? home.label : NO_LABEL }
    if (home.place.number === 0) return this.consult(home, errand)
    return forwardOn(home.place.portUp, headerFor(TO_ROOT, home.tree, NO_LABEL, errand).view())
  }

  protected relay({ header, phase, name, rest }: Packet): Step {
    const membership = this.find(rest.varint())
    if (!membership) throw malformed("a packet has left its tree")
    const here = this.open(membership)
    const stop = rest.bytes()
    const port = phase !== TO_ROOT ? here.place.step(stop) : here.place.number > 0 ? here.place.portUp : ARRIVED
    if (port !== ARRIVED) return forwardOn(port, header)
    if (phase === TO_SOURCE) return this.start(name, here.tree % LEVELS)
    if (phase > TO_DICTIONARY) throw malformed("a label leads to a node of another name")
    return this.consult(here, { name, returnTo: rest.raw(rest.remaining) })
  }

  private consult(here: OpenMembership, errand: Errand): Step {
    const { directory, tree } = here
    const { name, returnTo } = errand
    if (!directory) throw malformed("a packet asks a node that has no directory")
    const label = directory.labels.get(name)
    if (label) return headFor(here, TO_TARGET, label, { name, returnTo: NO_LABEL })
    const referral = directory.referral(this.hashOf(name))
    if (referral) return headFor(here, TO_DICTIONARY, referral, errand)
    if (returnTo.length === 0) return UNREACHABLE
    if (sameBytes(returnTo, here.label)) return this.start(name, tree % LEVELS)
    return headFor(here, TO_SOURCE, returnTo, { name, returnTo: NO_LABEL })
  }

  *entries(): Generator<Entry> {
    for (const membership of this.memberships) {
      const { tree, role, place, directory } = this.open(membership)
      const detail = { level: tree % LEVELS, home: role === Role.Member ? 0 : 1 }
      yield { kind: "tree", key: tree, ...(place.number > 0 && { port: place.portUp }), detail }
      for (const { number, port } of place.children ?? []) yield { kind: "child", key: number, port, detail: { tree } }
      if (!directory) continue
      const about = (label: Uint8Array): Pick<Entry, "port" | "detail"> => {
        const port = place.step(label)
        return { ...(port !== ARRIVED && { port }), detail: { tree, label: hex(label) } }
      }
      for (const [key, label] of directory.labels) yield { kind: "name", key, ...about(label) }
      for (let key = 0; key < directory.below.size; key++)
        yield { kind: "digit", key, ...about(directory.below.at(key)) }
    }
  }
}

function headFor({ tree, place }: OpenMembership, phase: number, stop: Uint8Array, errand: Errand): Step {
  const port = place.step(stop)
  if (port === ARRIVED) throw malformed("a directory refers to its own node")
  return forwardOn(port, headerFor(phase, tree, stop, errand).view())
}

/** Later packets stay in the lowest tree that holds both ends. */
function handshake(source: TreesRouter, target: TreesRouter): Uint8Array {
  const common = target.memberships.find(({ tree }) => source.find(tree))
  if (!common) throw malformed("the two ends share no tree")
  return headerFor(TO_TARGET, common.tree, target.open(common).label, { name: target.name, returnTo: NO_LABEL }).view()
}

function layout(code: number, readPlace: PlaceReader, readNames: NameSetReader): Layout {
  const open = (table: Table): TreesRouter => new TreesRouter(table, readPlace, readNames)
  return {
    code,
    open,
    entries: (table) => open(table).entries(),
    phase: phaseNamer(PHASES),
    handshake: (source, target) => handshake(open(source.table), open(target.table)),
  }
}

const byIntervals: PlaceReader = (reader, degree) => {
  const record = readIntervalRecord(reader, degree)
  return { ...record, step: (label) => shortLabelStep(record, readShortLabel(new ByteReader(label))) }
}

const byHeavyPaths: PlaceReader = (reader, degree) => {
  const record = readHeavyPathRecord(reader, degree)
  return { ...record, step: (label) => heavyPathStep(record, readHeavyPathLabel(new ByteReader(label))) }
}

export const ariasTreeLayout = layout(22, byIntervals, readNameSet)
export const ariasCoverLayout = layout(27, byHeavyPaths, readNameSet)

export const firstTreeLayouts = [layout(16, byIntervals, readTextNames), layout(21, byHeavyPaths, readTextNames)]
