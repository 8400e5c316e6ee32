/**
 * Scheme B. Every vicinity holds a landmark, and each landmark has a shortest-path tree of the nodes that it is nearest
 * to, with labels of O(log n) bits. A dictionary gives a name's nearest landmark and its label in that tree.
 */
import { degree } from "../../../graph/graph.js"
import { vicinitySize } from "../../../metric/decompositions/block-assignment.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { TreeIntervals } from "../../../metric/trees/intervals.js"
import { Tree } from "../../../metric/trees/tree.js"
import type { Plan } from "../../../pipeline/stage.js"
import { vicinityLandmarks } from "../../parts/landmarks/by-vicinities.js"
import type { HashOptions } from "../../parts/names/hash-stage.js"
import { writeIntervalRecord, writeShortLabel } from "../../parts/trees/intervals.js"
import { dictionaryPlan } from "./plan.js"
import { ariasBLayout } from "./router.js"
import { commonStages } from "./stages.js"

export const plan = (options?: HashOptions): Plan =>
  dictionaryPlan(
    ariasBLayout.code,
    commonStages(vicinityLandmarks("landmarks", vicinitySize), options),
    (graph, { landmarks, nearest }) => {
      // All the trees are one search, which is quicker to repeat in each worker than to store.
      const search = new Search(graph).run(landmarks.node)
      const forest = new Tree(graph).ofSearch(search)
      const intervals = new TreeIntervals(forest).spareHubs()
      const cell = (node: number): number => nearest.index[search.origin[node]]
      return () => ({
        writeLabel: (out, node) => writeShortLabel(out.varint(cell(node)), intervals.shortLabel(forest.indexOf(node))),
        writeEnd(out, node) {
          const record = intervals.record(forest.indexOf(node))
          writeIntervalRecord(out.varint(cell(node)), degree(graph, node), record)
          return 1 + record.children.length
        },
      })
    },
  )
