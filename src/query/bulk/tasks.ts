/** The work that a crew hands out, and how one thread does it. It is also the entry of such a thread. */
import { sequence } from "../../base/arrays.js"
import type { Batch } from "../../formats/writers/table.js"
import type { Row } from "../../formats/writers/tidy.js"
import { toUserUnits } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"
import type { Elimination } from "../../metric/search/elimination.js"
import { type MatrixFinder, matrixFinder } from "../../metric/search/matrix.js"
import { unpackBundle } from "../../tables/codecs/bundle.js"
import { Store, type StoreHandle } from "../../tables/store.js"
import { type Reply, reply } from "../../workers/reply.js"
import { Distances } from "../distances.js"
import { checkArrival, type HopListener, Network } from "../network.js"
import { type Flows, type Loads, loadFinder } from "./loads.js"
import { encodeBlock, type MatrixBlock, type MatrixTable } from "./matrix-rows.js"

/** A source of -1 stands for a pair with an unknown name. */
export type Pairs = { readonly sources: Int32Array; readonly targets: Int32Array }

export interface Extras {
  /** Adds the column `shortest`, the exact distance. */
  readonly shortest?: boolean | undefined
  /** Adds the column `path`: the nodes that the packet visited, the source first. */
  readonly path?: boolean | undefined
}

export interface Workplace {
  readonly store: StoreHandle
  /** For open routers or sketches. */
  readonly cacheBytes: number
  /** As a bundle in shared memory, if the tasks sweep. */
  readonly elimination?: Uint8Array | undefined
}

export class Tasks {
  private readonly store: Store
  private readonly network: Network
  private oracle: Distances | undefined
  private findMatrix: MatrixFinder | undefined
  private findLoads: ((flows: Flows) => Loads) | undefined

  constructor(private readonly place: Workplace) {
    this.store = new Store(place.store)
    this.network = new Network(this.store, place.cacheBytes)
  }

  /** For each pair its length and hops, and then the extras. */
  routes({ sources, targets, shortest, path }: Pairs & Extras): Row[] {
    const { store, network } = this
    const { graph } = store
    const nodes: number[] = []
    const record: HopListener | undefined = path ? (node) => void nodes.push(node) : undefined
    return nearTogether({ sources, targets }, (source, target) => {
      nodes.splice(0, nodes.length, source)
      const trip = source < 0 ? undefined : network.send(source, store.address(target), record)
      if (trip) checkArrival(graph, source, target, trip)
      if (trip?.outcome !== "Deliver") return []
      return [
        toUserUnits(graph, trip.ownLength),
        trip.hops,
        ...(shortest ? [toUserUnits(graph, network.shortest(source, target))] : []),
        ...(path ? [JSON.stringify(nodes.map((node) => nameOf(graph.names, node)))] : []),
      ]
    })
  }

  distances(pairs: Pairs): Array<number | null> {
    this.oracle ??= new Distances(this.store, this.place.cacheBytes)
    const { oracle } = this
    return nearTogether(pairs, (source, target) => (source < 0 ? null : oracle.between(source, target)))
  }

  /** In the user's units. */
  matrix({ sources, targets }: Pairs): Float64Array {
    const { graph } = this.store
    this.findMatrix ??= matrixFinder(graph, this.elimination())
    const found = this.findMatrix(sources, targets)
    return graph.decimals === 0 && !graph.grain
      ? found
      : found.map((length) => (length < Infinity ? toUserUnits(graph, length) : length))
  }

  matrixBatch({ block, table }: { block: MatrixBlock; table: MatrixTable }): Batch {
    return encodeBlock(block, this.matrix({ sources: block.from.nodes, targets: block.to.nodes }), table)
  }

  loads(flows: Flows): Loads {
    this.findLoads ??= loadFinder(this.network, this.elimination())
    return this.findLoads(flows)
  }

  close(): void {
    this.store.close()
  }

  private elimination(): Elimination {
    return unpackBundle(this.place.elimination as Uint8Array) as Elimination
  }
}

/** The answers in the pairs' order, found in one where consecutive pairs have near ends, and so use the same memory. */
function nearTogether<T>({ sources, targets }: Pairs, answer: (source: number, target: number) => T): T[] {
  const regionSize = (1 + targets.reduce((a, b) => Math.max(a, b), 0)) / Math.sqrt(targets.length)
  const region = targets.map((target) => target / regionSize)
  const answers = new Array<T>(sources.length)
  for (const at of sequence(0, sources.length).sort((a, b) => region[a] - region[b] || sources[a] - sources[b])) {
    answers[at] = answer(sources[at], targets[at])
  }
  return answers
}

export type TaskName = Exclude<keyof Tasks, "close">
export type Request = { readonly place: Workplace; readonly task: TaskName; readonly input: unknown }

export const perform = (tasks: Tasks, { task, input }: Request): unknown => tasks[task](input as never)

/** A thread serves one crew. */
let own: Tasks | undefined

export default (request: Request): Promise<Reply<unknown>> =>
  reply(() => {
    own ??= new Tasks(request.place)
    return perform(own, request)
  })
