/**
 * Cowen, "Compact routing with minimum stretch", 2001.
 *
 * The landmarks are the nodes that lie in more than n^(2/3) vicinities of n^(1/3) nodes, and a greedy hitting set of
 * the vicinities. A node is then in the vicinity of each member of its cluster, so no cluster passes n^(2/3). We take
 * the popular nodes first, so that the greedy rule need not meet a vicinity twice; n is the size of the component.
 * Tables, addresses and forwarding are those of landmarks/. All but the greedy choice runs in parallel.
 */
import type { Landmarks } from "../../metric/landmarks.js"
import type { Plan, Stage } from "../../pipeline/stage.js"
import { findClusters, landmarkPlan } from "../landmarks/stages.js"
import { vicinityLandmarks } from "../vicinity-landmarks.js"

/** Give it to `findClusters` for the rest of Cowen's structure. */
export const cowenLandmarks = (): Stage<Landmarks> =>
  vicinityLandmarks(
    "landmarks",
    (size) => Math.ceil(Math.cbrt(size)),
    (size) => Math.cbrt(size) ** 2,
  )

export const plan = (): Plan => landmarkPlan(findClusters(cowenLandmarks()))
