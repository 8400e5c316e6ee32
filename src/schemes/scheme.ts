import type { Graph } from "../graph/graph.js"
import type { Plan } from "../pipeline/stage.js"
import type { Params, Recipe } from "../pipeline/task.js"
import type { Table } from "../tables/router.js"
import type { Dimensions, SizeBound } from "./bounds.js"
import type { Parameter } from "./parameters.js"

/** Answers distance queries from two nodes' sketches alone. */
export interface Oracle<Sketch = unknown, Stored = Pick<Table, "own" | "shared">> {
  /** The result is cached, and reckoned at the size of the bytes, which it may keep. */
  open(sketch: Stored): Sketch
  /** In the graph's integer units: never below the true distance, and Infinity across components. */
  estimate(from: Sketch, to: Sketch): number
}

export type NoParams = Record<never, never>

export type PlanOptions = Pick<Recipe, "distances" | "directed" | "previous" | "required">

/** What the registry knows of a scheme. It is light: the stages load only when `plan` is called. */
export interface Scheme<P extends Params = Params, Id extends string = string> {
  readonly id: Id
  /** One line: when to choose it. */
  readonly summary: string
  /** The stretch and the table size, as formulas for people. */
  readonly promise: string
  readonly tableSize: string
  /** Whether a sender needs a label from the build, or only the destination's name. */
  readonly addressing: "label" | "name"
  /** The doubling dimension at which alone its tables are small. `compare` passes it over elsewhere. */
  readonly suits?: "low" | "high"
  /** Its build searches the whole graph from every node, so `compare` passes it over on large ones. */
  readonly quadratic?: true
  /** Its promise is for one source. */
  readonly rooted?: true
  /** The parameter that `compare` turns: a higher value gives a weaker promise and, mostly, smaller tables. */
  readonly dial?: string
  /** Present if it takes `--landmarks` and the parameter `landmarks`: the values that its others must then have. */
  readonly steered?: Partial<P>
  /** Present if it takes directed graphs: the values that its parameters must then have. */
  readonly directed?: Partial<P>
  /**
   * Present if its labels can last through a rebuild: the values that its parameters must then have. A scheme that
   * routes by name needs nothing for that.
   */
  readonly lasting?: Partial<P>
  readonly parameters: { readonly [K in keyof P]-?: Parameter }
  /**
   * Fills in the parameters that have no fixed default (they are absent until then), and throws a UsageError if the
   * scheme does not apply to the graph. It must be quick.
   */
  resolve?(params: P, graph: Graph): P
  /**
   * The promise, b. A plan may give some nodes another. In a directed graph a route from u to v is at most
   * d(u, v) + (b − 1) / 2 times the round trip, so that there and back is at most b times the round trip.
   */
  stretch(params: P): number
  /** The promise for packets after a `Layout.handshake`, if it is better than for the first. */
  handshakeStretch?(params: P): number
  /** About how many entries a node will have. It sizes the blocks of work, so its order of magnitude matters. */
  expectedEntries(nodeCount: number, params: P): number
  /** Whether most entries take only a few bits while they are built, so that a block of work can hold more of them. */
  hasLightEntries?(params: P): boolean
  /** What the paper allows on a graph, with the constants that the scheme's page derives. A build beyond it warns. */
  sizeBound(params: P, graph: Dimensions): SizeBound
  plan(params: P, options: PlanOptions): Promise<Plan>
  /** Present if the plan stores sketches when asked for `distances`. */
  readonly distances?: {
    /** Estimates are at most this many times the distance. */
    factor(params: P): number
    /** Queries are synchronous, so keep the oracle in a light file that scheme.ts can import. */
    oracle(params: P, directed: boolean): Oracle
    /** Present if tables and addresses give estimates too. They answer where a build stored no sketches. */
    readonly fromTables?: {
      factor(params: P): number
      readonly oracle: Oracle<unknown, { readonly table: Table; readonly address: Uint8Array }>
    }
  }
}
