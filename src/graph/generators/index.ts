import { quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { randomStream } from "../../base/random.js"
import { GraphBuilder } from "../builder.js"
import { limits } from "../limits.js"
import type { LoadedGraph } from "../loaded.js"
import type { Family, Outline } from "./family.js"
import { geometric } from "./geometric.js"
import { grid } from "./grid.js"
import { highGirth } from "./high-girth.js"
import { powerLaw } from "./power-law.js"
import { tree } from "./tree.js"

/** A new family is one file and its place in this list. */
export const families: readonly Family[] = [grid, geometric, powerLaw, tree, highGirth]

export interface GenerateOptions {
  /** How many. */
  readonly nodes: number
  /** The same seed gives the same graph. */
  readonly seed?: string | number | undefined
  /** For high-girth: no cycle has 2·stretch + 2 edges or fewer. */
  readonly stretch?: number | undefined
}

const MOST_STRETCH = 100

/** A connected graph whose nodes are named 0 to `nodes - 1`. The same options give the same graph. */
export function generate(familyId: string, { nodes, seed = "", stretch }: GenerateOptions): LoadedGraph {
  const family = families.find(({ id }) => id === familyId)
  if (!family) {
    throw new UsageError({
      message: `There is no graph family ${quote(familyId)}.`,
      remedy: `Choose one of ${families.map(({ id }) => id).join(", ")}.`,
    })
  }
  if (!Number.isInteger(nodes) || nodes < 1 || nodes > limits.nodes) {
    throw new UsageError({
      message: `A graph can't have ${nodes} nodes.`,
      remedy: `Ask for a whole number from 1 to ${counted(limits.nodes, "node")}.`,
    })
  }
  if (stretch !== undefined) checkStretch(family, stretch)
  const builder = new GraphBuilder()
  for (let node = 0; node < nodes; node++) builder.names.addNumber(node)
  let weighted = false
  const outline: Outline = {
    edge(from, to, weight) {
      weighted = weight !== undefined
      builder.addEdge(from, to, weight, false)
    },
    place: (node, x, y) => builder.place(node, x, y),
  }
  family.draw(outline, nodes, randomStream(String(seed), "generate", family.id), stretch)
  return builder.finish({ format: family.id, compression: null, encoding: null, weight: weighted ? "weight" : null })
}

function checkStretch(family: Family, stretch: number): void {
  if (family !== highGirth) {
    throw new UsageError({ message: `The family ${family.id} takes no stretch.`, remedy: "Leave out --stretch." })
  }
  if (!Number.isInteger(stretch) || stretch < 1 || stretch > MOST_STRETCH) {
    throw new UsageError({
      message: `The stretch of high-girth can't be ${stretch}.`,
      remedy: `It must be a whole number from 1 to ${MOST_STRETCH}.`,
    })
  }
}
