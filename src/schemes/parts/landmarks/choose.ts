/**
 * Any landmarks give stretch 3; the choice decides size and mean stretch. Roads want many, spread evenly. Internet
 * graphs want a few hubs. So both rules are tried on a sample of nodes, and hubs win if they give clearly fewer entries.
 *
 * The sample measures *bunches*: the bunch of v is the nodes nearer to v than any landmark, which are exactly the
 * nodes whose clusters hold v. The mean bunch is therefore the mean cluster. In a directed graph, nearness is by
 * round trips, and a node counts as having the fewer of its arcs in and its arcs out. Such a bunch may take searches
 * of the whole graph, so the sample is smaller, and oversized clusters are guessed with all links two-way.
 */

import { type Range, sequence } from "../../../base/arrays.js"
import { type Random, randomBelow, shuffle } from "../../../base/random.js"
import { arcsOf, asUndirected } from "../../../graph/directions.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { RoundTripSearch } from "../../../metric/search/round-trips.js"

/** Landmarks per √n when spread. Above 1, because a landmark costs fewer bytes and less time than a cluster member. */
const SPREAD = 1.7
/** Fewer hubs would save a handful of entries and lengthen many routes. */
const fewestHubs = (size: number): number => Math.ceil(Math.min(Math.sqrt(size), Math.max(36, Math.sqrt(size) / 4.5)))
/** Spread landmarks give shorter routes, so hubs are taken only where they shrink tables to this share. */
const HUBS_MUST_SAVE = 0.7
const PROBES = { undirected: 128, directed: 48 }
const EMPTY = new Uint32Array(0)

export const clusterCap = (componentSize: number): number => 4 * Math.sqrt(componentSize)

type BunchOf = (node: number) => Uint32Array

export class LandmarkChooser {
  private readonly probes: number
  private readonly bunchOf: BunchOf
  private readonly twoWayBunchOf: BunchOf
  readonly degree: (node: number) => number
  private readonly isLandmark: Uint8Array

  constructor(
    graph: Graph,
    private readonly random: Random,
  ) {
    const isLandmark = new Uint8Array(graph.nodeCount)
    const search = new Search(asUndirected(graph))
    const roundTrips = graph.directed && new RoundTripSearch(graph)
    const inward = arcsOf(graph, "inward")
    this.isLandmark = isLandmark
    this.probes = graph.directed ? PROBES.directed : PROBES.undirected
    this.twoWayBunchOf = (node) => search.run(node, { before: isLandmark }).nodes()
    this.bunchOf = roundTrips ? (node) => roundTrips.beforeAll(node, isLandmark) : this.twoWayBunchOf
    this.degree = (node) => Math.min(degree(graph, node), degree(inward, node))
  }

  /** The landmarks of one component. */
  choose(nodes: Range): number[] {
    const size = nodes.end - nodes.start
    if (size <= 2) return [nodes.start]
    const probes = this.probesIn(nodes)
    let best = this.spread(nodes, Math.ceil(SPREAD * Math.sqrt(size)), (node) => this.degree(node) > 1)
    let leastEntries = HUBS_MUST_SAVE * this.meanEntries(best, probes, Infinity)
    const hubs = this.byDegree(nodes)
    for (let count = fewestHubs(size); count < Math.min(size, leastEntries); count *= 2) {
      const candidate = Array.from(hubs.subarray(0, count))
      const entries = this.meanEntries(candidate, probes, leastEntries)
      if (entries < leastEntries) [best, leastEntries] = [candidate, entries]
    }
    return [...best, ...this.likelyOversized(nodes, best)]
  }

  /** `count` landmarks, with the `given` among them; and more if even the mean cluster would pass the cap. */
  chooseSoMany(nodes: Range, count: number, given: number[]): number[] {
    const size = nodes.end - nodes.start
    const [probes, hubs] = [this.probesIn(nodes), this.byDegree(nodes)]
    const meanBunch = (landmarks: number[]): number =>
      this.meanEntries(landmarks, probes, landmarks.length + clusterCap(size)) - landmarks.length
    const spread = (more: number): number[] => this.spread(nodes, more, (node) => this.degree(node) > 1)
    const [amongHubs, evenly] = [[], spread(count - given.length)].map((preferred) =>
      [...new Set([...given, ...preferred, ...hubs.subarray(0, count)])].slice(0, count),
    )
    // Finding clusters that hold much of the graph would take far longer than the whole build should.
    let chosen = meanBunch(amongHubs) < meanBunch(evenly) ? amongHubs : evenly
    while (meanBunch(chosen) === Infinity) chosen = [...new Set([...chosen, ...spread(Math.ceil(Math.sqrt(size) / 8))])]
    return chosen
  }

  probesIn(nodes: Range): number[] {
    return this.spread(nodes, Math.min(nodes.end - nodes.start, this.probes))
  }

  /** A random node from each of `count` equal runs of numbers: close numbers are close nodes, so they spread evenly. */
  spread({ start, end }: Range, count: number, preferred = (_: number): boolean => true): number[] {
    return Array.from({ length: count }, (_, run) => {
      const from = start + Math.floor(((end - start) * run) / count)
      const length = start + Math.floor(((end - start) * (run + 1)) / count) - from
      let node = from + randomBelow(this.random, length)
      for (let tries = 0; tries < 3 && !preferred(node); tries++) node = from + randomBelow(this.random, length)
      return node
    })
  }

  /** The nodes by falling degree, as a counting sort; equal degrees in random order. */
  byDegree({ start, end }: Range): Uint32Array {
    const nodes = shuffle(sequence(start, end), this.random)
    const next = new Uint32Array(nodes.length + 1)
    for (const node of nodes) next[this.degree(node) - 1]++
    for (let ports = nodes.length - 1; ports >= 0; ports--) next[ports] += next[ports + 1]
    const sorted = new Uint32Array(nodes.length)
    for (const node of nodes) sorted[next[this.degree(node)]++] = node
    return sorted
  }

  /** Landmarks plus the mean bunch of the probes; Infinity as soon as that passes `enough`. */
  meanEntries(landmarks: number[], probes: number[], enough: number): number {
    let allowance = (enough - landmarks.length) * probes.length
    let members = 0
    this.eachBunch(this.bunchOf, landmarks, probes, (bunch) => {
      members += bunch.length
      allowance -= bunch.length
      return allowance > 0
    })
    return allowance > 0 ? landmarks.length + members / probes.length : Infinity
  }

  /** Nodes that lie in so many sampled bunches that their clusters probably pass the cap; the likeliest first. */
  private likelyOversized(nodes: Range, landmarks: number[]): number[] {
    const size = nodes.end - nodes.start
    const probes = this.spread(nodes, Math.min(size, Math.ceil(6 * Math.sqrt(size))))
    const hits = new Uint32Array(size)
    this.eachBunch(this.twoWayBunchOf, landmarks, probes, (bunch) => {
      for (const node of bunch) hits[node - nodes.start]++
      return true
    })
    const suspicious = (0.6 * clusterCap(size) * probes.length) / size
    const suspects = sequence(0, size).filter((at) => hits[at] > suspicious)
    const likeliest = Array.from(suspects).sort((a, b) => hits[b] - hits[a])
    return likeliest.slice(0, Math.ceil(Math.sqrt(size) / 4)).map((at) => nodes.start + at)
  }

  private eachBunch(
    bunchOf: BunchOf,
    landmarks: number[],
    probes: number[],
    goOn: (bunch: Uint32Array) => boolean,
  ): void {
    const { isLandmark } = this
    for (const node of landmarks) isLandmark[node] = 1
    for (const probe of probes) {
      if (!goOn(isLandmark[probe] ? EMPTY : bunchOf(probe))) break
    }
    for (const node of landmarks) isLandmark[node] = 0
  }
}
