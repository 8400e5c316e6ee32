/** Every table layout. This file and all that it imports must run in a browser: no dependencies, no Node built-ins. */
import { asMalformed, malformed } from "../tables/bytes.js"
import type { Layout, Router, Step, Table } from "../tables/router.js"
import { ariasALayout, ariasBLayout, ariasCLayout } from "./arias-abc/router.js"
import { ariasPrefixLayout } from "./arias-prefix/router.js"
import { ariasCoverLayout, ariasTreeLayout } from "./arias-trees/router.js"
import { guptaLayout } from "./gupta-maggs-zhou/router.js"
import { landmarkLayout } from "./landmarks/router.js"
import { estimateLayout } from "./lenzen-patt-shamir/router.js"
import { rangeLayout } from "./lenzen-patt-shamir-tight/router.js"
import { netTreeLayout } from "./net-tree/router.js"
import { pelegUpfalLayout } from "./peleg-upfal/router.js"
import { shortestPathLayout } from "./shortest-path/router.js"
import { slackLayout } from "./slack/router.js"
import { levelLayout } from "./thorup-zwick/router.js"

export const layouts: ReadonlyArray<Layout> = [
  // Codes 1 to 15: labelled, for any graph.
  shortestPathLayout,
  landmarkLayout,
  levelLayout,
  pelegUpfalLayout,
  // Codes 16 to 31: name-independent.
  ariasTreeLayout,
  ariasALayout,
  ariasBLayout,
  ariasCLayout,
  ariasPrefixLayout,
  ariasCoverLayout,

  // Codes 32 to 47: for low-dimensional networks.
  netTreeLayout,
  guptaLayout,
  slackLayout,

  // Codes 48 to 63: made for distributed construction.
  estimateLayout,
  rangeLayout,
]

export function layoutOf({ layout: code }: Pick<Table, "layout">): Layout {
  const layout = layouts.find((each) => each.code === code)
  if (!layout) throw malformed(`layout ${code} is unknown to this version`)
  return layout
}

/** The router of a table. Whatever bytes it is given, it names no port that the node lacks, and throws only DamagedErrors. */
export function openRouter(table: Table): Router {
  let router: Router
  try {
    router = layoutOf(table).open(table)
  } catch (error) {
    throw asMalformed(error)
  }
  const guarded =
    (method: keyof Router) =>
    (bytes: Uint8Array): Step => {
      if (!ArrayBuffer.isView(bytes)) throw malformed("an address or header must be a Uint8Array")
      try {
        const step = router[method](bytes)
        if (step._tag !== "Forward" || (step.port >>> 0 === step.port && step.port < table.degree)) return step
        throw malformed(`it leads to port ${step.port} at a node with ${table.degree} ports`)
      } catch (error) {
        throw asMalformed(error)
      }
    }
  return { send: guarded("send"), forward: guarded("forward") }
}
