/** What goes into loading a graph and what comes out. */
import type { Merged } from "./adjacency.js"
import type { Graph } from "./graph.js"

export interface LoadOptions {
  /** By default the content decides. */
  readonly format?: string | undefined
  /** Which member of an archive or a folder, or which sheet of a workbook. */
  readonly member?: string | undefined
  /** The command reads several files, so `member` may be meant for another. A file that needs no choice then ignores it. */
  readonly isMemberShared?: boolean | undefined
  /** The attribute or column that holds the weights: a name, or a column number from 1. */
  readonly weight?: string | undefined
  /** Count hops, whatever the file holds. */
  readonly unweighted?: boolean | undefined
  /** Keep each arc one-way, and take each row of a table for one arc. */
  readonly directed?: boolean | undefined
  /** For a directed graph: the attribute or column that holds the weight of the opposite arc. */
  readonly reverseWeight?: string | undefined
  /** For a directed graph: the attribute or column that says which links are one-way, or "none". */
  readonly direction?: string | undefined
  /** The column or attribute for each end of an edge: a name, or a column number from 1. */
  readonly source?: string | number | undefined
  readonly target?: string | number | undefined
  /** The node attribute that names nodes in place of their ids. */
  readonly nodeName?: string | undefined
  readonly encoding?: string | undefined
  readonly signal?: AbortSignal | undefined
  /** Counts the bytes of the file as stored, before any decompression. */
  readonly onProgress?: ((bytesRead: number, totalBytes: number | undefined) => void) | undefined
}

/** Where a graph came from. A field that doesn't apply is null. */
export interface Origin {
  readonly format: string
  /** Why the text was taken for that format; null if it was told. */
  readonly reason?: string | null
  /** The layers of packing, innermost first: "tar, gzip". */
  readonly compression: string | null
  /** What was read from an archive, a folder or a workbook. */
  readonly member?: string | null
  /** The columns or attributes that the ends of the edges came from. */
  readonly source?: string | null
  readonly target?: string | null
  /** The column or attribute that said which links are one-way; of a flag for each direction, the forward one. */
  readonly direction?: string | null
  readonly encoding: string | null
  /** The attribute or column that the weights came from. */
  readonly weight: string | null
}

export interface Detected extends Origin, Readonly<Merged> {
  /** Edges and arcs as listed, before any was merged or dropped. */
  readonly records: number
  readonly missingWeights: number
  readonly zeroWeights: number
  readonly roundedWeights: number
  /** The range of the edges' weights as the user gave them, a missing one as its default. */
  readonly weightRange: { readonly min: number; readonly max: number } | null
}

export interface LoadedGraph {
  readonly graph: Graph
  readonly weighted: boolean
  readonly warnings: string[]
  readonly detected: Detected
  /** Groups of nodes to connect: a .stp file's T lines are one group, and each TP line is another. */
  readonly terminals?: number[][]
}
