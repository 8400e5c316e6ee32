/** Clusters by lasting numbers and exits. A member keeps its old exit for as long as that begins a shortest path. */
import { Growable, NONE, sequence } from "../../../base/arrays.js"
import { bitsFor, lowestBit } from "../../../base/bits.js"
import { degree, type Graph, type Identities } from "../../../graph/graph.js"
import { nodeNumbered } from "../../../graph/lasting.js"
import { invert } from "../../../graph/name-sort.js"
import type { ClusterVisitor } from "../../../metric/search/clusters.js"
import { ByteReader, ByteWriter, repack, sameBytes } from "../../../tables/codecs/bytes.js"
import { PortMap, writePortMap } from "../../../tables/codecs/key-set.js"
import { type ClusterStorage, encodeClusters, keepsCluster, writeNoCluster } from "../landmarks/clusters.js"
import { disturbedCenters } from "./disturbed.js"
import { type OldTable, OldTables } from "./old-tables.js"

/** Puts one cluster after another in order of lasting number. Marking bits is several times as fast as sorting. */
class Reordering {
  readonly numbers: Uint32Array
  readonly exits: Uint32Array
  private readonly rankOf: Uint32Array
  private readonly numberAt: Uint32Array
  private readonly portAt: Uint32Array
  private readonly marks: Int32Array
  private readonly words: Uint32Array

  constructor(
    private readonly graph: Graph,
    private readonly exitOf: Uint32Array,
  ) {
    const { nodeCount } = graph
    const { number, byNumber } = graph.lasting as Identities
    this.rankOf = invert(byNumber)
    this.numberAt = byNumber.map((node) => number[node])
    this.numbers = new Uint32Array(nodeCount)
    this.exits = new Uint32Array(nodeCount)
    this.portAt = new Uint32Array(nodeCount)
    this.marks = new Int32Array(Math.ceil(nodeCount / 32))
    this.words = new Uint32Array(this.marks.length)
  }

  run(center: number, members: Uint32Array, ports: Uint32Array, count: number): void {
    const { numbers, exits, rankOf, numberAt, portAt, marks, words, exitOf } = this
    const firstArc = this.graph.firstArc[center]
    let marked = 0
    for (let at = 0; at < count; at++) {
      const rank = rankOf[members[at]]
      portAt[rank] = ports[at]
      if (marks[rank >>> 5] === 0) words[marked++] = rank >>> 5
      marks[rank >>> 5] |= 1 << rank
    }
    words.subarray(0, marked).sort()
    for (let at = 0, next = 0; at < marked; marks[words[at++]] = 0) {
      for (let rest = marks[words[at]]; rest !== 0; rest &= rest - 1) {
        const rank = 32 * words[at] + lowestBit(rest)
        numbers[next] = numberAt[rank]
        exits[next++] = exitOf[firstArc + portAt[rank]]
      }
    }
  }
}

/** Visits the members that had another exit than the search has found, if that exit is still there. */
function eachDoubt(
  { cluster, exitNow }: OldTable,
  { numbers, exits }: Reordering,
  count: number,
  visit: (rank: number, oldExit: number) => void,
): void {
  const map = new PortMap(new ByteReader(cluster), exitNow.length)
  let rank = 0
  map.keys.forEach((number, oldRank) => {
    while (rank < count && numbers[rank] < number) rank++
    if (rank === count || numbers[rank] !== number) return
    const exit = exitNow[map.portAt(oldRank)] ?? NONE
    if (exit !== NONE && exit !== exits[rank]) visit(rank, exit)
  })
}

/** A cluster that no change has disturbed gets no bytes here: the old table has them. */
export const lastingStorage: ClusterStorage = (context) => {
  const { graph, inputs } = context
  const oldTables = new OldTables(context)
  const { exits } = oldTables
  const choices = { firstArc: exits.first }
  const order = new Reordering(graph, exits.exitOf)
  const disturbed = disturbedCenters(oldTables.succession, inputs.nearest.distance)
  const out = new ByteWriter()
  return (block, { find, check }) => {
    const [center, member, port, place, packedAt] = Array.from({ length: 5 }, () => new Growable(Uint32Array))
    const found: ClusterVisitor = (node, members, ports, count) => {
      const [start, exitCount] = [out.length, degree(choices, node)]
      order.run(node, members, ports, count)
      writePortMap(out, exitCount, order.numbers, order.exits, count)
      const old = oldTables.of(block, node)
      if (!old || isUnchanged(old, exitCount, out.buffer.subarray(start, out.length))) return
      eachDoubt(old, order, count, (rank, exit) => {
        center.push(node)
        member.push(nodeNumbered(graph, order.numbers[rank]))
        port.push(exits.arc[exits.first[node] + exit] - graph.firstArc[node])
        place.push(rank)
        packedAt.push(out.length - Math.ceil((count * bitsFor(exitCount)) / 8))
      })
    }
    const other = (node: number): number =>
      keepsCluster(choices, inputs.nearest, node) ? oldTables.clusterSize(node) : writeNoCluster(out)
    const centers = sequence(block.start, block.end).filter(
      (node) => disturbed[node] && keepsCluster(choices, inputs.nearest, node),
    )
    const clusters = encodeClusters(block, out, (visit) => find(centers, visit), { found, other })
    check({ center: center.view(), member: member.view(), port: port.view() }).forEach((stillRight, at) => {
      const node = center.values[at]
      const exit = exits.exitOf[graph.firstArc[node] + port.values[at]]
      if (stillRight)
        repack(clusters.bytes, packedAt.values[at], bitsFor(degree(choices, node)), place.values[at], exit)
    })
    return clusters
  }
}

const isUnchanged = ({ cluster, exitNow }: OldTable, exitCount: number, bytes: Uint8Array): boolean =>
  exitNow.length === exitCount && exitNow.every((exit, at) => exit === at) && sameBytes(cluster, bytes)
