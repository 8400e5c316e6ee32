import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { GraphBuilder } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import { type Key, NameTable } from "../../graph/name-table.js"
import { toNumber } from "../numbers.js"
import { findName } from "./words.js"

/** Adds a name that came as a value, not as bytes. */
export function addName(names: NameTable, name: unknown): Key {
  if (typeof name === "string") return names.addText(name)
  if (typeof name === "bigint") {
    return name >= 0n && name <= 0xffffffffn ? names.addNumber(Number(name)) : names.addText(String(name))
  }
  if (typeof name === "number" && Math.abs(name) <= Number.MAX_SAFE_INTEGER) {
    return Number.isInteger(name) && name >= 0 ? names.addNumber(name + 0) : names.addText(String(name))
  }
  const found =
    name instanceof Date ? "a date" : typeof name === "object" && name !== null ? "a list or record" : String(name)
  throw new InputError({
    message: `A node's name must be text or an exact number, but one is ${found}.`,
    remedy: "Give both ends of every edge, and ids beyond 2^53 as text.",
  })
}

export type Attributes = ReadonlyMap<string, unknown>

/** Pairs of attributes that give a position, the best first. */
const POSITIONS = [
  ["x", "y"],
  ["longitude", "latitude"],
  ["lon", "lat"],
  ["lng", "lat"],
  ["long", "lat"],
]

/** A node's position, or NaN. A list `pos`, as NetworkX keeps it, comes last. */
export function positionOf(attributes: Attributes): [x: number, y: number] {
  const lower = new Map([...attributes].map(([name, value]) => [name.toLowerCase(), value]))
  const pair = POSITIONS.find(([x, y]) => lower.has(x) && lower.has(y))?.map((name) => lower.get(name))
  const [x, y] = pair ?? [lower.get("pos")].flat()
  return [toNumber(x), toNumber(y)]
}

/** The nodes that a file declares apart from its edges. They are keyed by id, and renamed last if the user asks. */
export class DeclaredNodes {
  private readonly keys = new NameTable()
  private repeats = 0
  private readonly newNames = new NameTable()
  private readonly newKeys = new Map<Key, Key>()
  private readonly attributeNames = new Set<string>()

  constructor(
    private readonly builder: GraphBuilder,
    private readonly nodeName: string | undefined,
  ) {}

  get count(): number {
    return this.keys.size
  }

  add(key: Key, attributes: Attributes): void {
    const before = this.count
    this.keys.addNumber(key)
    if (this.count === before) {
      this.repeats++
      return
    }
    if (attributes.size > 0) this.builder.place(key, ...positionOf(attributes))
    if (this.nodeName !== undefined) this.noteName(key, attributes, this.nodeName)
  }

  finish(): void {
    const { builder, nodeName } = this
    const undeclared = builder.names.size - this.count
    if (this.repeats > 0) builder.warnings.push(`Merged ${counted(this.repeats, "node")} whose id was already taken.`)
    if (undeclared > 0 && this.count > 0) {
      builder.warnings.push(`Added ${counted(undeclared, "node")} that edges name but the file doesn't declare.`)
    }
    if (nodeName === undefined) return
    const unnamed = builder.names.size - this.newKeys.size
    if (unnamed > 0) {
      const others = this.attributeNames.size > 0 ? `Nodes have ${listed([...this.attributeNames])}. ` : ""
      throw new UsageError({
        message: `The attribute ${quote(nodeName)} is missing from ${counted(unnamed, "node")} of ${builder.names.size}.`,
        remedy: `${others}Give --node-name one that all nodes have, or leave it out to use their ids.`,
      })
    }
    builder.rename(this.newNames, (key) => this.newKeys.get(key) as Key)
  }

  private noteName(key: Key, attributes: Attributes, nodeName: string): void {
    const names = [...attributes.keys()]
    for (const name of names) if (this.attributeNames.size <= 20) this.attributeNames.add(name)
    const found = findName(names, nodeName)
    const name = found !== undefined ? attributes.get(found) : nodeName === "id" ? this.builder.names.text(key) : ""
    if (name === "" || name === null) return
    const newKey = addName(this.newNames, name)
    if (this.newNames.size === this.newKeys.size) {
      throw new InputError({
        message: `Two nodes have the ${quote(nodeName)} ${quote(String(name))}.`,
        remedy: "Give --node-name an attribute that tells all nodes apart, or leave it out to use their ids.",
      })
    }
    if (this.newKeys.size >= limits.renamedNodes) throw overLimit("nodes with --node-name", limits.renamedNodes)
    this.newKeys.set(key, newKey)
  }
}
