/**
 * Cowen, "Compact routing with minimum stretch", 2001.
 *
 * The landmarks are the nodes that lie in more than n^(2/3) vicinities of n^(1/3) nodes, and a greedy hitting set of
 * the vicinities. A node is then in the vicinity of each member of its cluster, so no cluster passes n^(2/3). We take
 * the popular nodes first, so that the greedy rule need not meet a vicinity twice; n is the size of the component.
 * Tables, addresses and forwarding are those of parts/landmarks/. All but the greedy choice runs in parallel.
 */

import type { Plan } from "../../pipeline/stage.js"
import { cowenCap, cowenLandmarks } from "../parts/landmarks/by-vicinities.js"
import { findClusters } from "../parts/landmarks/clusters.js"
import { landmarkPlan } from "../parts/landmarks/stages.js"
import { lastingRouting } from "../parts/lasting/stages.js"
import type { PlanOptions } from "../scheme.js"

export const plan = ({ previous }: PlanOptions): Plan =>
  previous === undefined
    ? landmarkPlan(findClusters(cowenLandmarks()))
    : lastingRouting(findClusters, { landmarks: cowenLandmarks(), cap: cowenCap }).routing
