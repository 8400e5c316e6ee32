/** Every table layout. This file and all that it imports must run in a browser: no dependencies, no Node built-ins. */

import { asMalformed, malformed } from "../tables/codecs/bytes.js"
import { KEPT_PORTS_LAYOUT, withKeptPorts } from "../tables/kept-ports.js"
import type { Layout, Router, Step, Table } from "../tables/router.js"
import { ariasALayout, ariasBLayout, ariasCLayout, firstDictionaryLayouts } from "./arias/abc/router.js"
import { ariasPrefixLayout, firstPrefixLayout } from "./arias/prefix/router.js"
import { ariasCoverLayout, ariasTreeLayout, firstTreeLayouts } from "./arias/trees/router.js"
import { firstGuptaLayout, guptaLayout } from "./gupta-maggs-zhou/router.js"
import { hubLayout } from "./hubs/router.js"
import { estimateLayout } from "./lenzen-patt-shamir/router.js"
import { rangeLayout } from "./lenzen-patt-shamir/tight/router.js"
import { directedLandmarkLayout, landmarkLayout } from "./parts/landmarks/router.js"
import { lastingLayout } from "./parts/lasting/router.js"
import { firstNetTreeLayout, intervalLayout } from "./parts/ranges/router.js"
import { pelegUpfalLayout } from "./peleg-upfal/router.js"
import { directedShortestPathLayout, shortestPathLayout } from "./shortest-path/router.js"
import { firstSlackLayout, slackLayout } from "./slack/router.js"
import { levelLayout } from "./thorup-zwick/router.js"

export const layouts: ReadonlyArray<Layout> = [
  // Codes 1 to 15: labelled, for any graph.
  shortestPathLayout,
  landmarkLayout,
  levelLayout,
  pelegUpfalLayout,
  directedShortestPathLayout,
  directedLandmarkLayout,
  lastingLayout,
  intervalLayout,
  // Codes 16 to 31: name-independent. Code 31 wraps the others in a rebuild.
  ariasTreeLayout,
  ariasALayout,
  ariasBLayout,
  ariasCLayout,
  ariasPrefixLayout,
  ariasCoverLayout,
  hubLayout,

  // Codes 32 to 47: for low-dimensional networks.
  guptaLayout,
  slackLayout,

  // Codes 48 to 63: made for distributed construction.
  estimateLayout,
  rangeLayout,

  // Format 1 has these, and no build writes them any more.
  ...firstDictionaryLayouts,
  ...firstTreeLayouts,
  firstPrefixLayout,
  firstNetTreeLayout,
  firstGuptaLayout,
  firstSlackLayout,
]

export const layoutOf = ({ layout, own }: Pick<Table, "layout" | "own">): Layout =>
  layout === KEPT_PORTS_LAYOUT ? withKeptPorts(layoutNumbered(own[0])) : layoutNumbered(layout)

function layoutNumbered(code: number): Layout {
  const layout = layouts.find((each) => each.code === code)
  if (!layout) throw malformed(`layout ${code} is unknown to this version`)
  return layout
}

/** Whatever bytes it is given, it names no port that the node lacks, and throws only DamagedErrors. */
class GuardedRouter implements Router {
  constructor(
    private readonly inner: Router,
    private readonly degree: number,
  ) {}

  send(address: Uint8Array): Step {
    return this.decide(address, true)
  }

  forward(header: Uint8Array): Step {
    return this.decide(header, false)
  }

  private decide(bytes: Uint8Array, atSource: boolean): Step {
    if (!ArrayBuffer.isView(bytes)) throw malformed("an address or header must be a Uint8Array")
    try {
      const step = atSource ? this.inner.send(bytes) : this.inner.forward(bytes)
      if (step._tag !== "Forward" || (step.port >>> 0 === step.port && step.port < this.degree)) return step
      throw malformed(`it leads to port ${step.port} at a node with ${this.degree} ports`)
    } catch (error) {
      throw asMalformed(error)
    }
  }
}

export function openRouter(table: Table): Router {
  try {
    return new GuardedRouter(layoutOf(table).open(table), table.degree)
  } catch (error) {
    throw asMalformed(error)
  }
}
