import type { Format } from "./format.js"
import { adjacencyList, multilineList } from "./readers/adjacency-list.js"
import { asRel } from "./readers/as-rel.js"
import { brite } from "./readers/brite.js"
import { cedge } from "./readers/cedge.js"
import { csv, tsv } from "./readers/csv.js"
import { dimacs, pace } from "./readers/dimacs.js"
import { dot } from "./readers/dot.js"
import { edgeList } from "./readers/edge-list.js"
import { gexf } from "./readers/gexf.js"
import { gml } from "./readers/gml.js"
import { graphml } from "./readers/graphml.js"
import { inet } from "./readers/inet.js"
import { json } from "./readers/json.js"
import { jsonl } from "./readers/jsonl.js"
import { matrix } from "./readers/matrix.js"
import { matrixMarket } from "./readers/matrix-market.js"
import { metis } from "./readers/metis.js"
import { pajek } from "./readers/pajek.js"
import { repetita } from "./readers/repetita.js"
import { matsim, sumo } from "./readers/simulators.js"
import { stp } from "./readers/stp.js"
import { tntp } from "./readers/tntp.js"

/** Of two equally sure claims, the earlier wins. A format that needs a library loads it when it reads. */
export const textFormats: ReadonlyArray<Format> = [
  graphml,
  gexf,
  sumo,
  matsim,
  jsonl,
  json,
  matrixMarket,
  pajek,
  stp,
  gml,
  dot,
  tntp,
  repetita,
  brite,
  adjacencyList,
  multilineList,
  dimacs,
  pace,
  asRel,
  metis,
  inet,
  matrix,
  csv,
  tsv,
  cedge,
  edgeList,
]
