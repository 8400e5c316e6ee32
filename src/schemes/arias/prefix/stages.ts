/**
 * Arias, Cowen, Laing, Rajaraman and Taka, "Compact routing with name independence", 2003, §3.
 *
 * A hashed name is k−1 digits in base n^(1/k). For each prefix of its own digits and each digit that could follow, a
 * node stores the Thorup–Zwick handshake with the nearest node that has them; and it stores those with all nodes that
 * have all its digits. The destination is always a candidate, so no step is longer than the distance that remains.
 * That needs only each node's own block, so we assign no others. All stages that search run in parallel.
 */
import { groupAt, groupBy, NONE, type Range, sequence } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import { components, degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { nameBytes } from "../../../graph/names.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { Vicinity } from "../../../metric/search/vicinity.js"
import { shardCount, shardRange } from "../../../pipeline/blocks.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import { type Regrouped, regroup } from "../../../pipeline/regroup.js"
import { type RegroupedBytes, regroupBytes } from "../../../pipeline/regroup-bytes.js"
import { type Plan, perBlock, type Shards, type Stage } from "../../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../../tables/codecs/bytes.js"
import { levelWriter } from "../../parts/levels/level-writer.js"
import { type LevelStages, levelStages } from "../../parts/levels/stages.js"
import { type HashedNames, type HashOptions, hashedNames } from "../../parts/names/hash-stage.js"
import { writeNamePorts } from "../../parts/names/name-ports.js"
import { NameSetWriter } from "../../parts/names/name-set.js"
import { writeIdentity } from "../../parts/names/named-router.js"
import { blocksOf, digitOf, type TrieShape, trieShape } from "../../parts/names/trie-shape.js"
import { type Family, ReferralWriter } from "./referrals.js"
import { ariasPrefixLayout } from "./router.js"

const shapeOf = (k: number, { start, end }: Range): TrieShape => trieShape(end - start, (end - start) ** (1 / k))

/** Shards share out the first digits. A small component may have a larger base than the largest, with fewer digits. */
const digitCount = (graph: Graph, k: number): number => Math.max(4, Math.ceil(graph.componentStart[1] ** (1 / k)))

const shardsOf = (graph: Graph, k: number): number =>
  shardCount(digitCount(graph, k), k * digitCount(graph, k) * graph.nodeCount)

/** A shard's families, by component and then by digit. A component whose names have no digits is one family. */
function familiesOf(graph: Graph, k: number, hashes: Uint32Array, shard: number): Array<Family & { component: Range }> {
  const digits = shardRange(digitCount(graph, k), shardsOf(graph, k), shard)
  return [...components(graph)].flatMap((component) => {
    const shape = shapeOf(k, component)
    const count = Math.max(1, shape.base)
    if (digits.start >= count) return []
    const byDigit = groupBy(sequence(component.start, component.end), count, (node) => digitOf(hashes[node], count, 0))
    const own = sequence(digits.start, Math.min(digits.end, count))
    return Array.from(own, (digit) => ({ component, shape, nodes: groupAt(byDigit, digit) }))
  })
}

/** A block's Thorup–Zwick addresses and tables: node i's are `bytes[start[i]..start[i + 1])`. */
type Labelled = { readonly bytes: Uint8Array; readonly start: Uint32Array; readonly entries: Uint32Array }

const labelledAt = ({ bytes, start }: Labelled, at: number): Uint8Array => bytes.subarray(start[at], start[at + 1])

const labelledTables = (k: number, { inputs }: LevelStages): Stage<Shards<Labelled>> =>
  perBlock({
    name: "labelled tables",
    version: 1,
    inputs,
    run: (context) => (block) => {
      const writer = levelWriter(context.graph, k, context.inputs, block)
      const [out, address] = [new ByteWriter(), new ByteWriter()]
      const start = new Uint32Array(block.end - block.start + 1)
      const entries = sequence(block.start, block.end).map((node, at) => {
        writer.address(node, address.reset())
        const count = writer.table(node, out.bytes(address.view()))
        start[at + 1] = out.length
        return count
      })
      return { bytes: out.view(), start, entries }
    },
  })

/** For each first digit in order, the port toward the nearest node that has it, plus 1; else 0. */
const firstSteps = (k: number, hashed: Stage<HashedNames>): Stage<Regrouped<{ port: Uint32ArrayConstructor }>> =>
  regroup({
    name: "ports to first digits",
    version: 1,
    inputs: { hashed },
    columns: { port: Uint32Array },
    shards: ({ graph }) => shardsOf(graph, k),
    run({ graph, inputs }) {
      const search = new Search(graph)
      return (shard, emit) => {
        for (const { component, shape, nodes } of familiesOf(graph, k, inputs.hashed.value, shard)) {
          if (shape.depth === 0) continue
          const { portToOrigin } = search.run(nodes)
          for (let node = component.start; node < component.end; node++) {
            emit(node, nodes.length === 0 || portToOrigin[node] === NONE ? 0 : portToOrigin[node] + 1)
          }
        }
      }
    },
  })

const handshakes = (k: number, hashed: Stage<HashedNames>, labelled: Stage<Shards<Labelled>>): Stage<RegroupedBytes> =>
  regroupBytes({
    name: "handshakes",
    version: 1,
    inputs: { hashed, labelled },
    shards: ({ graph }) => shardsOf(graph, k),
    run({ graph, blocks, inputs }) {
      const writer = new ReferralWriter(graph, inputs.hashed.value)
      return (shard, emit) => {
        const families = familiesOf(graph, k, inputs.hashed.value, shard)
        const wanted = Uint32Array.from(families.flatMap(({ nodes }) => [...nodes]))
        const byBlock = groupBy(wanted, blocks.count, (node) => blocks.of(node))
        const kept = new Map<number, Uint8Array>()
        for (const { index, start } of blocks) {
          const all = inputs.labelled.at(index)
          for (const node of groupAt(byBlock, index)) kept.set(node, labelledAt(all, node - start).slice())
        }
        for (const family of families) writer.write(family, (node) => kept.get(node) as Uint8Array, emit)
      }
    },
  })

export function plan(k: number, options?: HashOptions): Plan {
  const hashed = hashedNames(options, (size) => blocksOf(shapeOf(k, { start: 0, end: size })))
  const levels = levelStages(k)
  const labelled = labelledTables(k, levels)
  return {
    tables: tables({
      version: 1,
      layout: ariasPrefixLayout.code,
      inputs: { hashed, labelled, firstSteps: firstSteps(k, hashed), handshakes: handshakes(k, hashed, labelled) },
      run({ graph, inputs }) {
        const writeVicinity = vicinityWriter(graph, k)
        return (block, out) => {
          const { table } = out
          const own = inputs.labelled.at(block.index)
          const steps = inputs.firstSteps.at(block)
          const stored = inputs.handshakes.at(block)
          for (let at = 0, node = block.start; node < block.end; at++, node++) {
            const { base, depth } = shapeOf(k, reachableFrom(graph, node))
            const ports = steps.port.subarray(steps.first[at], steps.first[at + 1])
            const lists = new ByteReader(stored.bytes.subarray(stored.start[at], stored.end[at]))
            writeIdentity(table, inputs.hashed.hash, nameBytes(graph.names, node)).raw(labelledAt(own, at))
            const entries = own.entries[at] + writeVicinity(table, node) + lists.varint()
            table
              .varint(base)
              .byte(depth)
              .packed(ports, bitsFor(degree(graph, node) + 1))
            table.raw(lists.raw(lists.remaining))
            out.finishNode({ entries: entries + ports.filter((port) => port > 0).length })
          }
        }
      },
    }),
    legend: legend({ version: 1, inputs: { keys: levels.legend }, run: ({ inputs }) => inputs.keys }),
  }
}

/** Writes a node's n^(1/k) nearest by name, and returns the entries. */
function vicinityWriter(graph: Graph, k: number): (out: ByteWriter, node: number) => number {
  const vicinity = new Vicinity(graph)
  const names = new NameSetWriter(graph.names)
  return (out, node) => {
    const { start, end } = reachableFrom(graph, node)
    const others = vicinity
      .run(node, Math.ceil((end - start) ** (1 / k)))
      .nodes()
      .slice(1)
    writeNamePorts(out, names, degree(graph, node), others, vicinity.port)
    return others.length
  }
}
