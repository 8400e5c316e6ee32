/** The stages that choose landmarks so that every vicinity holds one. */
import { reachableFrom } from "../../../graph/graph.js"
import { censusOf, greedyHittingSet, surveyor, type VicinitySize } from "../../../metric/decompositions/hitting-set.js"
import { type Landmarks, landmarksOf } from "../../../metric/search/landmarks.js"
import { job, perBlock, type Stage } from "../../../pipeline/stage.js"

/**
 * A greedy hitting set of the vicinities. A node that lies in more than `mostPopular(componentSize)` of them is a
 * landmark from the start. The vicinities are surveyed in parallel; the greedy choice is one job.
 */
export function vicinityLandmarks(
  name: string,
  size: VicinitySize,
  mostPopular: (componentSize: number) => number = () => Infinity,
): Stage<Landmarks> {
  const surveys = perBlock({
    name: `survey for ${name}`,
    version: 1,
    inputs: {},
    run: ({ graph }) => surveyor(graph, size),
  })
  return job({
    name,
    version: 1,
    inputs: { surveys },
    run({ graph, inputs }) {
      const census = censusOf(graph, inputs.surveys)
      const popular: number[] = []
      census.popularity.forEach((times, node) => {
        const { start, end } = reachableFrom(graph, node)
        if (times > mostPopular(end - start)) popular.push(node)
      })
      return landmarksOf(graph, greedyHittingSet(graph, size, census, popular))
    },
  })
}

export const cowenCap = (componentSize: number): number => Math.cbrt(componentSize) ** 2

/** Cowen's landmarks, which keep every cluster within n^(2/3). `findClusters` gives the rest of her structure. */
export const cowenLandmarks = (): Stage<Landmarks> =>
  vicinityLandmarks("landmarks", (size) => Math.ceil(Math.cbrt(size)), cowenCap)
