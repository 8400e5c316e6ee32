import type { FormatId } from "./format-ids.js"
import type { Reader } from "./reading.js"

export interface TextFormat {
  /** Readers and their libraries load on demand, so that a plain edge list starts fast. */
  readonly load: () => Promise<{ read: Reader }>
  /** It takes `--source` and `--target`. */
  readonly hasColumns?: true
  /** Its edges have named attributes, so it takes `--reverse-weight`, as a format with columns does. */
  readonly hasEdgeAttributes?: true
  /** It takes `--node-name`. */
  readonly hasNodeAttributes?: true
}

export const textFormats: Record<Exclude<FormatId, "parquet">, TextFormat> = {
  edgelist: { load: () => import("./readers/edge-list.js"), hasColumns: true },
  csv: { load: () => import("./readers/csv.js"), hasColumns: true },
  tsv: { load: async () => ({ read: (await import("./readers/csv.js")).readTsv }), hasColumns: true },
  "as-rel": { load: () => import("./readers/as-rel.js") },
  cedge: { load: () => import("./readers/cedge.js") },
  dimacs: { load: () => import("./readers/dimacs.js") },
  pace: { load: () => import("./readers/dimacs.js") },
  stp: { load: () => import("./readers/stp.js") },
  metis: { load: () => import("./readers/metis.js") },
  mtx: { load: () => import("./readers/matrix-market.js") },
  pajek: { load: () => import("./readers/pajek.js"), hasNodeAttributes: true },
  gml: { load: () => import("./readers/gml.js"), hasEdgeAttributes: true, hasNodeAttributes: true },
  graphml: { load: () => import("./readers/graphml.js"), hasEdgeAttributes: true, hasNodeAttributes: true },
  gexf: { load: () => import("./readers/gexf.js"), hasEdgeAttributes: true, hasNodeAttributes: true },
  json: { load: () => import("./readers/json.js"), hasColumns: true, hasNodeAttributes: true },
  jsonl: { load: () => import("./readers/jsonl.js"), hasColumns: true },
}
