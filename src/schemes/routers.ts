/** Every table layout. This file and all that it imports must run in a browser: no dependencies, no Node built-ins. */
import { malformed } from "../tables/bytes.js"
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

  // Codes 48 to 63: made for distributed construction.
  estimateLayout,
  rangeLayout,
]

export function layoutOf({ layout: code }: Pick<Table, "layout">): Layout {
  const layout = layouts.find((each) => each.code === code)
  if (!layout) throw malformed(`layout ${code} is unknown to this version`)
  return layout
}

/** The router of a table. Whatever bytes it is given, it names no port that the node lacks. */
export function openRouter(table: Table): Router {
  const router = layoutOf(table).open(table)
  const given = (bytes: Uint8Array): Uint8Array => {
    if (ArrayBuffer.isView(bytes)) return bytes
    throw malformed("an address or header must be a Uint8Array")
  }
  const checked = (step: Step): Step => {
    if (step._tag !== "Forward" || (step.port >= 0 && step.port < table.degree)) return step
    throw malformed(`it leads to port ${step.port} at a node with ${table.degree} ports`)
  }
  return {
    send: (address) => checked(router.send(given(address))),
    forward: (header) => checked(router.forward(given(header))),
  }
}
