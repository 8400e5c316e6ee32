/**
 * Scheme C. The landmarks are Cowen's, and a dictionary gives a name's nearest landmark and that landmark's port.
 * A node knows its cluster {v : d(u, v) < d(v, L)} by name, so any other destination is no farther from its landmark
 * than from the source.
 */
import { clustersBySearch } from "../../../metric/search/clusters.js"
import type { Plan } from "../../../pipeline/stage.js"
import { cowenLandmarks } from "../../parts/landmarks/by-vicinities.js"
import type { HashOptions } from "../../parts/names/hash-stage.js"
import { dictionaryPlan } from "./plan.js"
import { ariasCLayout } from "./router.js"
import { commonStages } from "./stages.js"

export const plan = (options?: HashOptions): Plan =>
  dictionaryPlan(ariasCLayout.code, commonStages(cowenLandmarks(), options), (graph, { nearest }) => {
    const eachCluster = clustersBySearch(graph, nearest.distance)
    return () => ({
      writeLabel: (out, node) => out.varint(nearest.index[node]).varint(nearest.port[node]),
      eachKnown(node, visit) {
        if (nearest.distance[node] === 0) return
        eachCluster(Uint32Array.of(node), (_, members, ports, count) => {
          for (let at = 0; at < count; at++) visit(members[at], ports[at])
        })
      },
    })
  })
