/**
 * The itinerary of `slack-stretch`: Algorithms 2 and 3, with each test made on counted nodes. These choices decide only
 * how large tables are. Whatever they are, needs.ts fills the trees so that the promise holds.
 */
import { Growable, NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { type Nets, netRadius } from "../../metric/decompositions/nets.js"
import { ballPacking, type Packing } from "../../metric/decompositions/packing.js"
import { Search } from "../../metric/search/dijkstra.js"
import { Vicinity } from "../../metric/search/vicinity.js"
import { type Ball, type Itinerary, ItineraryBuilder, LAST, type Onward } from "./itinerary.js"
import { componentSize } from "./limits.js"
import type { Survey } from "./survey.js"

export interface Fit {
  /** In radii of a station's level: a first guess at how far it must know names. Its own tree spans one radius. */
  readonly spread: number
  /** A source skips the levels whose crowd is no more than this, and holds those names itself. */
  readonly ownNames: number
  /** A tree is overloaded if it has more names than this for each of its nodes. */
  readonly mostLoad: number
}

export type Stations = {
  readonly itinerary: Itinerary
  /** By stop: the station whose crowd its tree was chosen for. NONE at a source, and before a detour. */
  readonly chosenFor: Uint32Array
  /** By stop: the last station below the next stop's, for which it stands in. NONE if there is none. */
  readonly standsFor: Uint32Array
}

/** A level is skipped unless its crowd is this many times the last; so there are O(log n) stops, whatever Δ is. */
const LEAST_GROWTH = 1.5
/** A packing ball is near enough to borrow if it lies within this many radii of the level. */
const BORROW_WITHIN = 2
/**
 * With stretch 9 + ε, a trip there and back is too long for the names within about this share of its way. From a third
 * on, a shorter detour among those names could itself need the names at the far end.
 */
const SLACK_SHARE = 0.3
/** Each packing's balls are this many times as large as the one before. */
const PACKING_GROWTH = 4

/** A place on a zooming sequence, and the length of the sequence from where it began. */
type Position = { readonly point: number; readonly level: number; readonly step: number }

/** The way on from a stop, and the last station that it passes. */
type Climb = Onward & { readonly passed: number }

export function layOutStations(graph: Graph, nets: Nets, survey: Survey, fit: Fit): Stations {
  const layout = new StationLayout(graph, nets, survey, fit)
  for (let node = 0; node < graph.nodeCount; node++) layout.addSource(node)
  return { itinerary: layout.builder.finish(), chosenFor: layout.chosenFor.view(), standsFor: layout.standsFor.view() }
}

/**
 * The station whose crowd was too low, given that a stop is overloaded with so many names: a level that would not have
 * been skipped, or else the one that chose the tree. NONE if no crowd is at fault.
 */
export function underrated({ chosenFor, standsFor }: Stations, survey: Survey, stop: number, names: number): number {
  const [own, passed] = [chosenFor[stop], standsFor[stop]]
  return own === NONE || (passed !== NONE && names > LEAST_GROWTH * survey.crowd[own]) ? passed : own
}

class StationLayout {
  readonly builder: ItineraryBuilder
  readonly chosenFor = new Growable(Uint32Array)
  readonly standsFor = new Growable(Uint32Array)
  private readonly search: Search
  private readonly vicinity: Vicinity
  private readonly stopAt: Uint32Array
  private readonly packings = new Map<number, Packing & { readonly treeAt: Map<number, number> }>()

  constructor(
    private readonly graph: Graph,
    private readonly nets: Nets,
    private readonly survey: Survey,
    private readonly fit: Fit,
  ) {
    this.builder = new ItineraryBuilder(graph.nodeCount)
    this.search = new Search(graph)
    this.vicinity = new Vicinity(graph)
    this.stopAt = new Uint32Array(survey.crowd.length).fill(NONE)
  }

  addSource(node: number): void {
    const onward = this.onward({ point: node, level: 0, step: 0 }, this.fit.ownNames)
    this.builder.addSource(node, onward)
    this.chosenFor.push(NONE)
    this.standsFor.push(onward.passed)
  }

  private addStop(point: number, tree: number, offset: number, chosenFor: number, onward: Climb): number {
    this.chosenFor.push(chosenFor)
    this.standsFor.push(onward.passed)
    return this.builder.addStop(point, tree, offset, onward)
  }

  /** The way to the first station from `start` on whose crowd is more than `known`. */
  private onward(start: Position, known: number): Climb {
    if (known >= componentSize(this.graph, start.point)) return { ...LAST, passed: NONE }
    let [at, passed] = [start, NONE]
    for (; this.crowd(at) <= known; at = this.up(at)) passed = this.station(at)
    const station = this.station(at)
    if (this.stopAt[station] === NONE) this.stopAt[station] = this.addStation({ ...at, step: 0 })
    return { next: this.stopAt[station], step: at.step, passed }
  }

  /** Algorithm 2: a tree of the station's own, or else that of a packing ball nearby. Failing both, a detour. */
  private addStation(at: Position): number {
    const { builder, fit } = this
    const radius = netRadius(this.nets, at.level)
    const own = this.ball(at.point, radius)
    const crowd = this.crowd(at)
    const stopIn = (tree: number, offset: number): number =>
      this.addStop(at.point, tree, offset, this.station(at), this.onward(at, LEAST_GROWTH * crowd))
    if (crowd <= fit.mostLoad * own.size) return stopIn(builder.addTree(own), 0)
    const dense = this.denseBall(at.point, crowd)
    if (dense.far <= BORROW_WITHIN * radius) return stopIn(dense.tree(), dense.offset)
    return this.addBefore(this.addDetour(at, own), at.point, builder.addTree(own), 0)
  }

  /** A stop whose next is a detour from the same point. No crowd decides its load: slack does. */
  private addBefore(next: number, point: number, tree: number, offset: number): number {
    return this.addStop(point, tree, offset, NONE, { next, step: 0, passed: NONE })
  }

  /** Algorithm 3, steps 8 to 13: to a ball that can hold the crowd, then on to a level at which that trip is cheap. */
  private addDetour(from: Position, own: Ball): number {
    for (let last = from; ; last = this.up(last)) {
      const crowd = this.crowd(last)
      const dense = this.denseBall(from.point, crowd)
      if (last.level < this.nets.top && dense.far > BORROW_WITHIN * netRadius(this.nets, last.level)) continue
      const tree = dense.tree()
      const onward = this.onward(last, LEAST_GROWTH * crowd)
      return this.addNearerDetours(
        own,
        this.addStop(from.point, tree, dense.offset, this.station(last), onward),
        dense.far,
      )
    }
  }

  /**
   * Even a source with slack must find the names within a share of `far` before it goes that far. If those overload its
   * own tree, they are a village too small for the detour's ball, and a shorter detour comes first.
   */
  private addNearerDetours(own: Ball, detour: number, far: number): number {
    const village = this.ball(own.root, SLACK_SHARE * far).size
    if (village <= this.fit.mostLoad * own.size) return detour
    const dense = this.denseBall(own.root, village)
    if (dense.far >= far) return detour
    return this.addNearerDetours(own, this.addBefore(detour, own.root, dense.tree(), dense.offset), dense.far)
  }

  /** A packing ball nearby that can hold so many names with ease. All of it is within `far` of the point. */
  private denseBall(point: number, names: number): { offset: number; far: number; tree(): number } {
    let size = 1
    while (size * this.fit.mostLoad < 2 * names) size *= PACKING_GROWTH
    const packing = this.packings.get(size) ?? { ...ballPacking(this.graph, size), treeAt: new Map() }
    this.packings.set(size, packing)
    const { center, offset } = this.cheapestBall(point, packing, size)
    const tree = (): number => {
      const found = packing.treeAt.get(center) ?? this.builder.addTree(this.ball(center, packing.radius[center]))
      packing.treeAt.set(center, found)
      return found
    }
    return { offset, far: offset + packing.radius[center], tree }
  }

  /**
   * Of the centres of the nodes around a point, the one where a look-up costs least. That need not be the nearest: a
   * remote node can be the centre of a ball whose other members all lie in a distant town.
   */
  private cheapestBall(point: number, packing: Packing, size: number): { center: number; offset: number } {
    const { distance } = this.vicinity.run(point, 2 * size)
    const offset = (via: number): number => distance[via] + packing.distance[via]
    const cost = (via: number): number => offset(via) + 2 * packing.radius[packing.center[via]]
    const via = this.vicinity.nodes().reduce((best, node) => (cost(node) < cost(best) ? node : best))
    return { center: packing.center[via], offset: offset(via) }
  }

  private ball(root: number, radius: number): Ball {
    const { count, settled, distance } = this.search.run(root, { radius })
    return { root, height: distance[settled[count - 1]], size: count }
  }

  /** At the top level it is the whole component, so no climb goes beyond. */
  private crowd(at: Position): number {
    return this.survey.crowd[this.station(at)]
  }

  private station({ point, level }: Position): number {
    return this.survey.station(point, level)
  }

  private up({ point, level, step }: Position): Position {
    const { nets } = this
    return nets.level[point] > level
      ? { point, level: level + 1, step }
      : { point: nets.parent[point], level: level + 1, step: step + nets.parentDistance[point] }
  }
}
