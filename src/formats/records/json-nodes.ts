/** The nodes of a JSON document. They wait for its end, since the edges show how they are referred to. */
import { quote } from "../../base/errors.js"
import { NameTable } from "../../graph/name-table.js"
import { at, malformed } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Json } from "../syntax/json-values.js"
import type { AttributedGraph, Item } from "./attributed.js"
import { flatten, idOf } from "./json-edges.js"
import { addName, positionOf } from "./node-attributes.js"
import { findName, wordsOf } from "./words.js"

const NO_ATTRIBUTES = new Map<string, unknown>()
/** So many of the nodes' members are tried as the one that edges refer to. */
const MOST_KEYS = 32

type Ids = ReadonlyArray<Json | undefined>

export class JsonNodes {
  private readonly items: Item[] = []
  readonly ids: Array<Json | undefined> = []
  /** Each member's text for every node, for as long as all have had one. */
  private readonly keys = new Map<string, string[]>()

  constructor(private readonly reading: Reading) {}

  add(value: Json, line: number): void {
    // In graphology's form the key is the id, even if there is an attribute "id".
    const ownId = value instanceof Map ? (value.get("id") ?? value.get("key")) : value
    const all = value instanceof Map ? flatten(value) : new Map<string, Json>()
    if (this.items.length === 0) for (const key of [...all.keys()].slice(0, MOST_KEYS)) this.keys.set(key, [])
    for (const [key, texts] of this.keys) {
      const text = all.get(key)
      if (typeof text === "string" && text !== "") texts.push(text)
      else this.keys.delete(key)
    }
    const { nodeName } = this.reading.options
    const pos = positionOf(all)
    const kept = Number.isNaN(pos[0]) ? NO_ATTRIBUTES : new Map<string, unknown>([["pos", pos]])
    this.items.push({ attributes: nodeName === undefined || findName(["id"], nodeName) ? kept : all, line })
    this.ids.push(idOf(ownId ?? all.get("id")))
  }

  /** Edges name nodes by id, or by another member. Old files of D3 and NetworkX give a node's place in the list. */
  declare(graph: AttributedGraph): void {
    const { items, ids } = this
    const { builder } = this.reading
    if (items.length === 0) return
    const hasIds = ids.some((id) => id !== undefined)
    const { source, target } = builder.edges
    const couldBePlaces = [source, target].every((keys) => keys.every((key) => key < items.length))
    const other = this.otherKey(couldBePlaces)
    if (other !== undefined && hasIds)
      this.reading.warn(`Using the nodes' ${quote(other)} as their names, since the edges refer to that.`)
    if (other === undefined && hasIds && couldBePlaces) this.resolvePlaces()
    else if (other === undefined && !couldBePlaces && builder.edgeCount > 0 && hasIds && this.used(ids) === 0) {
      throw malformed(
        "No end of an edge is the id of a node, or any other member of one.",
        "Write each edge with the ids of its nodes.",
      )
    }
    const fallback = couldBePlaces ? [...items.keys()] : (this.keys.get("name") ?? this.keys.get("label") ?? [])
    const names = other !== undefined ? (this.keys.get(other) as string[]) : hasIds ? ids : fallback
    items.forEach((item, place) => void graph.addNode(names[place], item))
  }

  /** How many of these the edges name. */
  private used(ids: Ids): number {
    const { names } = this.reading.builder
    return ids.reduce<number>((count, id) => count + Number(typeof id === "string" && names.keyOf(id) !== undefined), 0)
  }

  /** The member that tells all nodes apart, and that more ends of edges name than name the ids. */
  private otherKey(couldBePlaces: boolean): string | undefined {
    const ends = this.reading.builder.names.size
    let [best, most]: [string | undefined, number] = [undefined, Math.max(this.used(this.ids), (ends - 1) / 2)]
    for (const [key, texts] of most < ends ? this.keys : []) {
      const used = this.used(texts)
      // Small numbers that could be places are ids only if their name says so.
      const isId =
        wordsOf(key).some((word) => /^(id|key|number|no)$/.test(word)) &&
        texts.some((text, place) => text !== String(place))
      if (used > most && (!couldBePlaces || (isId && used === ends)) && new Set(texts).size === texts.length)
        [best, most] = [key, used]
    }
    return ends > 0 ? best : undefined
  }

  private resolvePlaces(): void {
    const { builder } = this.reading
    const ids = new NameTable()
    const keys = this.ids.map((id, place) => {
      try {
        return addName(ids, id)
      } catch (error) {
        throw at(this.items[place].line, error)
      }
    })
    const used = [...keys.keys()].filter((place) => builder.names.hasNumber(place))
    const declared = used.filter((place) => ids.hasNumber(place)).length
    if (declared === used.length) return
    if (declared > 0) {
      throw malformed(
        "Some ends of edges are no node's id, so they may be places in the list of nodes.",
        "Write each edge with the ids of its nodes, and declare every node.",
      )
    }
    builder.warnings.push("The edges give places in the list of nodes, not ids, and were read so.")
    builder.rename(ids, (place) => keys[place])
  }
}
