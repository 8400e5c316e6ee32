/**
 * Forwarding through hubs. A packet climbs to its source's hub, goes to the hub that holds its name, learns a label
 * there, and goes to the destination's hub and down that one's tree. At a node that knows the name, it takes a shortest path.
 */
import type { HeavyPathRecord } from "../../metric/trees/heavy-paths.js"
import { ByteReader, malformed } from "../../tables/codecs/bytes.js"
import { PortMap } from "../../tables/codecs/key-set.js"
import { type Entry, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../tables/router.js"
import { Dictionary } from "../parts/names/dictionary.js"
import { NamePorts } from "../parts/names/name-ports.js"
import { readNameSet } from "../parts/names/name-set.js"
import { hex, NamedRouter, type Packet, phaseNamer, startHeader } from "../parts/names/named-router.js"
import { heavyPathStep, readHeavyPathLabel, readHeavyPathRecord } from "../parts/trees/heavy-paths.js"
import { ARRIVED } from "../parts/trees/step.js"

const [TO_DICTIONARY, TO_HUB, DOWN, DIRECT] = [0, 1, 2, 3]
const PHASES = ["to the dictionary", "to the destination's hub", "down the tree", "by a shortest path"]

/** What only a hub has. */
class Hub {
  readonly number: number
  /** How many hubs hold names. */
  readonly holders: number
  /** The hubs that are its neighbours. Hub 0 is one, and leads to the rest. */
  readonly links: PortMap
  readonly dictionary: Dictionary

  constructor(reader: ByteReader, degree: number) {
    this.number = reader.varint()
    this.holders = reader.varint()
    if (this.holders === 0) throw malformed("no hub holds names")
    this.links = new PortMap(reader, degree)
    this.dictionary = new Dictionary(readNameSet(reader), reader)
  }

  portToward(hub: number): number {
    const port = this.links.get(hub)
    return port >= 0 ? port : this.links.get(0)
  }
}

class HubRouter extends NamedRouter {
  private readonly record: HeavyPathRecord
  /** A root of a tree is a hub, and needs no close nodes. */
  private readonly rest: Hub | NamePorts

  constructor({ own, degree }: Table) {
    const reader = new ByteReader(own)
    super(reader)
    this.record = readHeavyPathRecord(reader, degree)
    this.rest = this.record.number === 0 ? new Hub(reader, degree) : new NamePorts(reader, degree, readNameSet)
    reader.end()
  }

  protected start(name: Uint8Array): Step {
    return this.forward(startHeader(TO_DICTIONARY, name).view())
  }

  protected relay(packet: Packet): Step {
    if (this.rest instanceof Hub) return this.atHub(this.rest, packet)
    const { header, phase, name, rest } = packet
    const direct = this.rest.get(name)
    if (direct >= 0) return forwardOn(direct, phase === DIRECT ? header : startHeader(DIRECT, name).view())
    if (phase === TO_DICTIONARY) return forwardOn(this.record.portUp, header)
    if (phase !== DOWN) throw malformed(`a packet in phase ${phase} has lost its way`)
    return forwardOn(this.portDown(rest), header)
  }

  private atHub(hub: Hub, { header, phase, name, rest }: Packet): Step {
    if (phase === TO_DICTIONARY) {
      const holder = this.hashOf(name) % hub.holders
      if (holder !== hub.number) return forwardOn(hub.portToward(holder), header)
      const label = hub.dictionary.get(name)
      return label ? this.forward(startHeader(TO_HUB, name).raw(label).view()) : UNREACHABLE
    }
    if (phase !== TO_HUB) throw malformed(`a packet in phase ${phase} has lost its way`)
    const home = rest.varint()
    if (home !== hub.number) return forwardOn(hub.portToward(home), header)
    const label = rest.raw(rest.remaining)
    return forwardOn(this.portDown(new ByteReader(label)), startHeader(DOWN, name).raw(label).view())
  }

  private portDown(label: ByteReader): number {
    const port = heavyPathStep(this.record, readHeavyPathLabel(label))
    if (port === ARRIVED) throw malformed("a label leads to a node of another name")
    return port
  }

  *entries(): Generator<Entry> {
    const { record, rest } = this
    yield {
      kind: "tree",
      key: record.number,
      ...(record.number > 0 && { port: record.portUp }),
      detail: { size: record.size },
    }
    if (rest instanceof NamePorts) return yield* rest.entries()
    for (const [key, port] of rest.links) yield { kind: "hub", key, port }
    for (const [key, label] of rest.dictionary) yield { kind: "name", key, detail: { label: hex(label) } }
  }
}

export const hubLayout: Layout = {
  code: 28,
  open: (table) => new HubRouter(table),
  entries: (table) => new HubRouter(table).entries(),
  phase: phaseNamer(PHASES),
}
