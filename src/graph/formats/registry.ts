import type { FormatId } from "../format-ids.js"
import type { Reader } from "./reading.js"

export interface TextFormat {
  /** Readers and their libraries load on demand, so that a plain edge list starts fast. */
  readonly load: () => Promise<{ read: Reader }>
  /** It takes `--source` and `--target`. */
  readonly hasColumns?: true
  /** It takes `--node-name`. */
  readonly hasNodeAttributes?: true
}

export const textFormats: Record<Exclude<FormatId, "parquet">, TextFormat> = {
  edgelist: { load: () => import("./edge-list.js"), hasColumns: true },
  csv: { load: () => import("./csv.js"), hasColumns: true },
  tsv: { load: async () => ({ read: (await import("./csv.js")).readTsv }), hasColumns: true },
  "as-rel": { load: () => import("./as-rel.js") },
  cedge: { load: () => import("./cedge.js") },
  dimacs: { load: () => import("./dimacs.js") },
  pace: { load: () => import("./dimacs.js") },
  stp: { load: () => import("./stp.js") },
  metis: { load: () => import("./metis.js") },
  mtx: { load: () => import("./matrix-market.js") },
  pajek: { load: () => import("./pajek.js"), hasNodeAttributes: true },
  gml: { load: () => import("./gml.js"), hasNodeAttributes: true },
  graphml: { load: () => import("./graphml.js"), hasNodeAttributes: true },
  gexf: { load: () => import("./gexf.js"), hasNodeAttributes: true },
  json: { load: () => import("./json.js"), hasColumns: true, hasNodeAttributes: true },
  jsonl: { load: () => import("./jsonl.js"), hasColumns: true },
}
