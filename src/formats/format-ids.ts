/** The values of `--format`. */
export const formatIds = [
  "edgelist",
  "csv",
  "tsv",
  "as-rel",
  "cedge",
  "dimacs",
  "pace",
  "stp",
  "metis",
  "mtx",
  "pajek",
  "gml",
  "graphml",
  "gexf",
  "json",
  "jsonl",
  "parquet",
] as const

export type FormatId = (typeof formatIds)[number]
