/**
 * The dictionaries of arias-prefix. Every look-up after the first stays among the nodes whose hashes share one first
 * digit, a *family*, so a family's handshakes need no table but its own members'.
 */
import { groupAt, groupBy } from "../../../base/arrays.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { EmitBytes } from "../../../pipeline/regroup-bytes.js"
import { ByteReader, ByteWriter } from "../../../tables/codecs/bytes.js"
import { type Course, readCourse, writeCourse } from "../../parts/levels/course.js"
import { agreedCourse } from "../../parts/levels/handshake.js"
import { LevelTable } from "../../parts/levels/level-table.js"
import { DictionaryWriter } from "../../parts/names/dictionary.js"
import { digitOf, type TrieShape } from "../../parts/names/trie-shape.js"

export type Family = { readonly shape: TrieShape; readonly nodes: Uint32Array }

/** One node of the family at hand, and the lists written for it so far. */
type Member = { readonly address: Course; readonly table: LevelTable; readonly lists: ByteWriter; entries: number }

export class ReferralWriter {
  private readonly search: Search
  private readonly dictionaries: DictionaryWriter
  private readonly record = new ByteWriter()
  private readonly members = new Map<number, Member>()

  constructor(
    private readonly graph: Graph,
    private readonly hashes: Uint32Array,
  ) {
    this.search = new Search(graph)
    this.dictionaries = new DictionaryWriter(graph.names)
  }

  /** Emits each member's count of entries, then its lists. `labelled` gives a node's Thorup–Zwick address and table. */
  write({ shape, nodes }: Family, labelled: (node: number) => Uint8Array, emit: EmitBytes): void {
    const { members, record } = this
    for (const node of nodes) {
      const reader = new ByteReader(labelled(node))
      const address = readCourse(new ByteReader(reader.bytes()))
      const table = new LevelTable(reader, degree(this.graph, node))
      members.set(node, { address, table, lists: new ByteWriter(), entries: 0 })
    }
    this.writeFrom(1, shape, nodes)
    for (const [node, { lists, entries }] of members) emit(node, record.varint(entries).raw(lists.view()))
    members.clear()
  }

  /** For `nodes` that share the digits before `place`: their lists for that digit and all later ones. */
  private writeFrom(place: number, shape: TrieShape, nodes: Uint32Array): void {
    if (place >= shape.depth) {
      for (const node of nodes) this.writeBlock(node, nodes)
      return
    }
    const byDigit = groupBy(nodes, shape.base, (node) => digitOf(this.hashes[node], shape.base, place))
    const groups = Array.from({ length: shape.base }, (_, digit) => groupAt(byDigit, digit))
    const nearest = groups.map((holders) => this.nearestOf(holders, nodes))
    nodes.forEach((node, at) => {
      // A node is the nearest holder of its own digit, and stands in for that of a digit that no name has.
      const holders = nearest.map((holder) => holder[at])
      this.dictionaries.writeValues(this.member(node).lists, holders, (out, holder) => {
        if (holder !== node) this.writeHandshake(out, node, holder)
      })
    })
    for (const group of groups) if (group.length > 0) this.writeFrom(place + 1, shape, group)
  }

  /** The nearest of `holders` to each of `nodes`; the node itself if there are none. */
  private nearestOf(holders: Uint32Array, nodes: Uint32Array): Uint32Array {
    if (holders.length <= 1) return nodes.map((node) => holders[0] ?? node)
    const { origin } = this.search.run(holders)
    return nodes.map((node) => origin[node])
  }

  private writeBlock(node: number, block: Uint32Array): void {
    const others = block.filter((other) => other !== node)
    this.dictionaries.write(this.member(node).lists, others, (out, other) => this.writeHandshake(out, node, other))
  }

  private writeHandshake(out: ByteWriter, from: number, to: number): void {
    const [source, target] = [this.member(from), this.member(to)]
    writeCourse(
      out,
      agreedCourse(source.table, target.address, () => target.table),
    )
    source.entries++
  }

  private member(node: number): Member {
    return this.members.get(node) as Member
  }
}
