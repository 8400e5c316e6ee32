/** The first stages of every scheme for low-dimensional networks. */

import { type Nets, nestedNets } from "../../../metric/decompositions/nets.js"
import { doublingDimension } from "../../../metric/dimension.js"
import { job, type Stage } from "../../../pipeline/stage.js"

/** Roads and plane meshes stay well below this estimate; Internet and peer-to-peer graphs are well above it. */
export const isHigh = (dimension: number): boolean => dimension > 6

/** Estimates the doubling dimension, and warns if it is high. `better` is the scheme to suggest in that case. */
export const dimensionStage = (better = "thorup-zwick"): Stage<number> =>
  job({
    name: "dimension",
    version: 1,
    inputs: {},
    run({ graph, note, warn }) {
      const dimension = doublingDimension(graph)
      note("doublingDimension", dimension)
      if (isHigh(dimension)) {
        warn(
          `This graph has a high doubling dimension (about ${dimension}; a road network has about 4). The stretch ` +
            `promise holds, but the tables will not be compact and the build may be slow. Try --scheme ${better}.`,
        )
      }
      return dimension
    },
  })

/** The nested nets. They wait for `dimension`, so that its warning comes before any stage that reads them. */
export const netsStage = (dimension: Stage<number> = dimensionStage()): Stage<Nets> =>
  job({ name: "nets", version: 1, inputs: { dimension }, run: ({ graph, random }) => nestedNets(graph, random()) })
