import { InputError } from "../base/errors.js"
import { number } from "../base/format.js"

/** The largest input that is read. docs/graph-formats.md states these. */
export const limits = {
  nodes: 100_000_000,
  edges: 1_000_000_000,
  renamedNodes: 16_000_000,
  nameBytes: 0xffff,
  lineBytes: 64 * 2 ** 20,
  nesting: 200,
  attributes: 10_000,
  columns: 10_000,
  keptCells: 50_000_000,
  jsonMembers: 10_000_000,
  /** A packed file may expand to `free`, and beyond that to `perByte` for each byte that it has. */
  unpackedBytes: { free: 2 ** 27, perByte: 250 },
  unpackedEdges: { free: 2 ** 22, perByte: 64 },
  packings: 4,
} as const

export const overLimit = (what: string, limit: number): InputError =>
  new InputError({
    message: `The limit of ${number(limit)} ${what} is exceeded.`,
    remedy: "Check that this is the graph that you meant, and that it is not damaged.",
  })
