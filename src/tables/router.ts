/** What every router is: the contract between a table's bytes and the packets that pass. No dependencies. */

export type Step =
  | { readonly _tag: "Forward"; readonly port: number; readonly header: Uint8Array }
  | { readonly _tag: "Deliver" }
  | { readonly _tag: "Unreachable" }

export const DELIVER: Step = Object.freeze({ _tag: "Deliver" })
export const UNREACHABLE: Step = Object.freeze({ _tag: "Unreachable" })
export const forwardOn = (port: number, header: Uint8Array): Step => ({ _tag: "Forward", port, header })

/** One node's forwarding decisions. It keeps no state between packets and never changes its argument. */
export interface Router {
  /** The first step of a packet for `address`, at its source. */
  send(address: Uint8Array): Step
  /** The next step, at every later node. */
  forward(header: Uint8Array): Step
}

/** A table, taken apart. */
export interface Table {
  /** The code of the Layout that reads it. */
  readonly layout: number
  /** How many ports the node has. */
  readonly degree: number
  /** The bytes that are this node's alone. */
  readonly own: Uint8Array
  /** Parts that other nodes hold too, such as directories. */
  readonly shared: ReadonlyArray<Uint8Array>
}

/** One stored record about another node, cluster, block or name, as exports list it. */
export interface Entry {
  /** What the record is about: "landmark", "cluster", "block". */
  readonly kind: string
  /** What it is looked up by. Where the build has a legend for this kind, a number stands for a node. */
  readonly key: number | string
  /** The node that it is about, if the table tells. */
  readonly node?: number
  readonly port?: number
  /** Anything else that it holds. */
  readonly detail?: Readonly<Record<string, number | string | ReadonlyArray<number>>>
}

/** One end of a handshake. */
interface Party {
  readonly table: Table
  readonly address: Uint8Array
}

/** One way to lay out a table, and the code that reads it. Several schemes may share one. */
export interface Layout {
  /** Stored in every table; never reused or changed once released. */
  readonly code: number
  /** Its tables call nodes by their lasting numbers, where all others use the graph's own. */
  readonly lasting?: true
  open(table: Table): Router
  /** Every entry of the table; as many as the build counted. */
  entries(table: Table): Iterable<Entry>
  /** The fields of an address, for exports. Absent where the address is the name. */
  describeAddress?(address: Uint8Array): Record<string, number | string | ReadonlyArray<number>>
  /** What a packet with this header is doing, for people: "to the dictionary". */
  phase?(header: Uint8Array): string
  /** Which intermediate goal a packet with this header is heading for, where an overlay could jump straight to it. */
  waypoint?(header: Uint8Array): number
  /**
   * What the two ends agree on once a first packet has arrived, with `delivered` as its last header: a header that
   * later packets start with, by `forward` at the source.
   */
  handshake?(source: Party, target: Party, delivered: Uint8Array): Uint8Array
}
