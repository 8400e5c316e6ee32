/** What routers that are addressed by name share: how their tables and their headers begin. */
import { ByteReader, ByteWriter, malformed, sameBytes } from "../../../tables/codecs/bytes.js"
import { DELIVER, type Router, type Step } from "../../../tables/router.js"
import { hashName, type NameHash, readNameHash, writeNameHash } from "./name-hash.js"

export const writeIdentity = (out: ByteWriter, hash: NameHash, name: Uint8Array): ByteWriter =>
  writeNameHash(out, hash).bytes(name)

/** A header is a phase, the destination's name, and whatever the phase needs. */
export const startHeader = (phase: number, name: Uint8Array): ByteWriter =>
  new ByteWriter(name.length + 40).byte(phase).bytes(name)

/** The `phase` of a Layout whose phases are numbered as in `names`. */
export const phaseNamer =
  (names: ReadonlyArray<string>) =>
  (header: Uint8Array): string => {
    const name = names[new ByteReader(header).byte()]
    if (name === undefined) throw malformed(`there is no phase ${header[0]}`)
    return name
  }

/** A header, read as far as the name. */
export interface Packet {
  readonly header: Uint8Array
  readonly phase: number
  readonly name: Uint8Array
  readonly rest: ByteReader
}

export function readPacket(header: Uint8Array): Packet {
  const rest = new ByteReader(header)
  return { header, phase: rest.byte(), name: rest.bytes(), rest }
}

/** It takes delivery of any packet that bears its name, in whichever phase that passes. */
export abstract class NamedRouter implements Router {
  readonly name: Uint8Array
  private readonly hash: NameHash

  constructor(reader: ByteReader) {
    this.hash = readNameHash(reader)
    this.name = reader.bytes()
  }

  send(name: Uint8Array): Step {
    return sameBytes(name, this.name) ? DELIVER : this.start(name)
  }

  forward(header: Uint8Array): Step {
    const packet = readPacket(header)
    return sameBytes(packet.name, this.name) ? DELIVER : this.relay(packet)
  }

  protected hashOf(name: Uint8Array): number {
    return hashName(this.hash, name)
  }

  /** The first step toward another node. */
  protected abstract start(name: Uint8Array): Step

  /** A later step toward another node. */
  protected abstract relay(packet: Packet): Step
}

/** Bytes as an entry's detail. */
export const hex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")
