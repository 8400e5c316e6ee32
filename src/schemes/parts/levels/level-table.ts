/** One node's Thorup–Zwick table for any k, and the steps that it takes. Other layouts may embed it. */
import { bitsFor } from "../../../base/bits.js"
import type { HeavyPathRecord } from "../../../metric/trees/heavy-paths.js"
import { ByteReader, malformed, unpack } from "../../../tables/codecs/bytes.js"
import { PortMap } from "../../../tables/codecs/key-set.js"
import { PortRow } from "../../../tables/codecs/port-row.js"
import type { Entry } from "../../../tables/router.js"
import { type Place, readPlace } from "../place.js"
import { descend, readDescent } from "../trees/descents.js"
import { heavyPathStep, readHeavyPathRecord } from "../trees/heavy-paths.js"
import { ARRIVED, inSubtree } from "../trees/step.js"
import { type Course, MOST_LEVELS, type Turn } from "./course.js"

/**
 * A handshake tries the two ends' pivots by turns, and ends with the destination's at the top level. At these levels
 * it tries the source's, so only their trees must lead down to every member.
 */
export const isSourceLevel = (level: number, k: number): boolean => (k - level) % 2 === 0

export const landmarkKind = (level: number): string => `landmark-${level}`
export const cellKind = (level: number): string => `cell-${level}`

/** A node's pivot at one level, and its record in the tree of all nodes with that pivot. */
type Cell = { readonly pivot: number; readonly record: HeavyPathRecord }

/** The landmarks of one level that are nearer than any of the next, with a port toward each. */
class Bunch {
  readonly ports: PortMap
  private readonly width: number
  /** At a source level, for each landmark's tree: this node's heavy port, and the descent to it. */
  private readonly trees: { readonly heavyPorts: Uint8Array; readonly descents: Uint8Array } | undefined

  constructor(reader: ByteReader, degree: number, hasTrees: boolean) {
    this.ports = new PortMap(reader, degree)
    this.width = bitsFor(degree)
    const { size } = this.ports.keys
    if (hasTrees && size > 0) this.trees = { heavyPorts: reader.packed(this.width, size), descents: reader.bytes() }
  }

  heavyPort(landmark: number): number {
    const rank = this.ports.keys.rankOf(landmark)
    if (rank < 0 || !this.trees) throw malformed("the packet has left its tree")
    return unpack(this.trees.heavyPorts, this.width, rank)
  }

  /** Undefined if the landmark's tree does not lead down to this node. */
  descentFrom(landmark: number): number[] | undefined {
    const rank = this.ports.keys.rankOf(landmark)
    if (rank < 0 || !this.trees) return undefined
    const reader = new ByteReader(this.trees.descents)
    for (let skipped = 0; skipped < rank; skipped++) readDescent(reader)
    return readDescent(reader)
  }

  *entries(kind: string, own: number | undefined): Generator<Entry> {
    const descents = this.trees && new ByteReader(this.trees.descents)
    for (const [key, port] of this.ports) {
      const detail = descents && { heavyPort: this.heavyPort(key), descent: readDescent(descents) }
      yield { kind, key, ...(key !== own && { port }), ...(detail && { detail }) }
    }
  }
}

export class LevelTable {
  readonly k: number
  readonly place: Place
  readonly near: PortMap
  /** By level, from 1. A level has no cell if the next has a landmark as near; the top level has a row, no bunch. */
  readonly cells: Array<Cell | undefined> = [undefined]
  readonly bunches: Array<Bunch | undefined> = [undefined]
  private readonly top: PortRow

  constructor(reader: ByteReader, degree: number) {
    this.k = reader.byte()
    if (this.k < 2 || this.k > MOST_LEVELS) throw malformed(`it has ${this.k} levels`)
    this.place = readPlace(reader)
    this.near = new PortMap(reader, degree)
    for (let level = 1; level < this.k; level++) {
      const pivot = reader.varint() - 1
      this.cells.push(pivot < 0 ? undefined : { pivot, record: readHeavyPathRecord(reader, degree) })
      const hasBunch = pivot >= 0 && level < this.k - 1
      this.bunches.push(hasBunch ? new Bunch(reader, degree, isSourceLevel(level, this.k)) : undefined)
    }
    this.top = new PortRow(reader, degree)
  }

  /** The port toward a landmark of this level, or -1 if it is not in the bunch. */
  portToward(level: number, landmark: number): number {
    if (level === this.k - 1) return landmark < this.top.size ? this.top.get(landmark) : -1
    return this.bunches[level]?.ports.get(landmark) ?? -1
  }

  /**
   * The next port toward a node of this component, or ARRIVED. If the course had a turn, it may have changed, and the
   * next header must be written from it.
   */
  step(course: Course): number {
    if (course.node === this.place.node) return ARRIVED
    const direct = this.near.get(course.node)
    if (direct >= 0) {
      course.turn = undefined
      return direct
    }
    const port = course.turn ? this.turnStep(course.turn) : this.legStep(course)
    if (port < 0) throw malformed("no entry leads on to the destination")
    return port
  }

  /** Down a cell's tree if the destination lies below, which is a shortest path; else toward the lowest known pivot. */
  private legStep({ legs }: Course): number {
    for (const { level, pivot, label } of legs) {
      const cell = this.cells[level]
      if (cell?.pivot === pivot && inSubtree(cell.record, label.number)) return heavyPathStep(cell.record, label)
    }
    for (const { level, pivot } of legs) {
      const port = this.portToward(level, pivot)
      if (port >= 0) return port
    }
    return -1
  }

  private turnStep(turn: Turn): number {
    const { level, pivot, descent } = turn
    if (this.ownNumber(level) === pivot) turn.descending = true
    if (!turn.descending) return this.portToward(level, pivot)
    const bunch = this.bunches[level]
    return bunch ? descend(descent, bunch.heavyPort(pivot)) : -1
  }

  /** This node's number among the landmarks of a level, if it is one and not one of the next. */
  private ownNumber(level: number): number | undefined {
    const cell = this.cells[level]
    return cell?.record.number === 0 ? cell.pivot : undefined
  }

  *entries(): Generator<Entry> {
    for (const [node, port] of this.near) yield { kind: "near", key: node, node, port }
    for (const [level, cell] of this.cells.entries()) {
      if (!cell) continue
      const { portUp, ...detail } = cell.record
      yield { kind: cellKind(level), key: cell.pivot, ...(detail.number > 0 && { port: portUp }), detail }
      yield* this.bunches[level]?.entries(landmarkKind(level), this.ownNumber(level)) ?? []
    }
    const level = this.k - 1
    for (let key = 0; key < this.top.size; key++) {
      yield { kind: landmarkKind(level), key, ...(key !== this.ownNumber(level) && { port: this.top.get(key) }) }
    }
  }
}
