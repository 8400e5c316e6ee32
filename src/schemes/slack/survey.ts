/** How crowded each net point's surroundings are: what `slack-stretch` lays out its search trees by. */
import { accumulate, lowerBound } from "../../base/arrays.js"
import { type Nets, netRadius } from "../../metric/decompositions/nets.js"
import { Search } from "../../metric/search/dijkstra.js"
import { perBlock, type Shards, type Stage } from "../../pipeline/stage.js"

/** For each node, and each level that it is a point of: how many nodes lie within `spread` radii of that level. */
export const surveyStage = (nets: Stage<Nets>, spread: number): Stage<Shards<Uint32Array>> =>
  perBlock({
    name: "crowds around net points",
    version: 1,
    inputs: { nets },
    run({ graph, inputs: { nets } }) {
      const search = new Search(graph)
      const distances = new Float64Array(graph.nodeCount)
      const radius = (level: number): number => Math.floor(spread * netRadius(nets, level))
      return ({ start, end }) => {
        const crowds: number[] = []
        for (let point = start; point < end; point++) {
          const { count, settled, distance } = search.run(point, { radius: radius(nets.level[point]) })
          for (let at = 0; at < count; at++) distances[at] = distance[settled[at]]
          for (let level = 0; level <= nets.level[point]; level++) {
            crowds.push(lowerBound(distances, radius(level) + 1, 0, count))
          }
        }
        return Uint32Array.from(crowds)
      }
    },
  })

/** A *station* is a net point at one of its levels. Stations are numbered by point, then by level. */
export class Survey {
  readonly crowd: Uint32Array
  private readonly firstStation: Uint32Array

  constructor(
    private readonly nets: Nets,
    blocks: Iterable<Uint32Array>,
  ) {
    const { level } = nets
    this.firstStation = accumulate(new Uint32Array(level.length + 1).map((_, node) => node && level[node - 1] + 1))
    this.crowd = new Uint32Array(this.firstStation[level.length])
    let filled = 0
    for (const crowds of blocks) {
      this.crowd.set(crowds, filled)
      filled += crowds.length
    }
  }

  station(point: number, level: number): number {
    return this.firstStation[point] + level
  }

  /** Makes a station's crowd at least `names`, and so those up its zooming sequence. The top one has all its component. */
  raise(station: number, names: number): void {
    let point = lowerBound(this.firstStation, station + 1) - 1
    for (let level = station - this.firstStation[point]; this.crowd[this.station(point, level)] < names; level++) {
      this.crowd[this.station(point, level)] = names
      if (level === this.nets.level[point]) point = this.nets.parent[point]
    }
  }
}
