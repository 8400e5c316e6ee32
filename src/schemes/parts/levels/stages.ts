/**
 * Thorup and Zwick, "Compact routing schemes", 2001, for any k.
 *
 * Landmarks come in nested levels. A node keeps a port toward each landmark that is nearer than any of the next level,
 * and an address lists the node's nearest landmark of each level. A packet heads for the lowest of those that its
 * current node knows, and then down that landmark's tree. So a first packet needs only one tree a level, and we keep
 * the trees of whole clusters just for the levels at which a handshake descends them. Near sets, clusters and the top
 * level's trees are found in parallel. docs/schemes/thorup-zwick.md has the argument.
 *
 * To embed these tables in another scheme's, give its stage `levelStages(k).inputs` among its own, and call
 * `levelWriter` there. `LevelTable` reads the bytes, `agreedCourse` is the handshake, and course.ts has the codec.
 */
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { type Inputs, job, type Stage } from "../../../pipeline/stage.js"
import type { Legend } from "../../../tables/legend.js"
import { portRows } from "../port-rows.js"
import { clusterRecords, type Level, portRecords, treeRecords } from "./bunches.js"
import { withCells } from "./cells.js"
import { chooseLevels, withThinParts } from "./choose-levels.js"
import { cellKind, isSourceLevel, landmarkKind } from "./level-table.js"
import { boundedNearSets } from "./near.js"

export interface LevelStages {
  /** Index i holds level i + 1. */
  readonly levels: ReadonlyArray<Level>
  /** All that `levelWriter` reads. Their keys start with "level". */
  readonly inputs: Inputs
  /** The nodes that the keys of `LevelTable.entries` stand for. */
  readonly legend: Stage<Legend>
}

export function levelStages(k: number): LevelStages {
  const chosen = job({
    name: "levels",
    version: 1,
    inputs: {},
    run: ({ graph, random }) => chooseLevels(graph, k, random()),
  })
  const first = job({
    name: "level 1 landmarks",
    version: 1,
    inputs: { chosen },
    run: ({ inputs }) => inputs.chosen[0],
  })
  const landmarksAt = (level: number, below: Stage<Landmarks>): Stage<Landmarks> =>
    job({
      name: `level ${level} landmarks`,
      version: 2,
      inputs: { chosen, below },
      run: ({ graph, inputs, random }) => withThinParts(graph, k, inputs.below, inputs.chosen[level - 1], random()),
    })
  const lowest = boundedNearSets(k, first)
  const levels: Level[] = [lowest]
  for (let level = 2; level < k; level++) levels.push(withCells(level, landmarksAt(level, levels[level - 2].landmarks)))

  const top = levels[k - 2].landmarks
  const inputs: Record<string, Stage<unknown>> = {
    levelNear: lowest.near,
    levelTop: top,
    levelRows: portRows(`level ${k - 1} trees`, top),
  }
  for (let level = 1; level < k; level++) {
    inputs[`levelCells${level}`] = levels[level - 1].pivots
    if (level === k - 1) continue
    const writer = isSourceLevel(level, k) ? treeRecords : portRecords
    inputs[`levelBunches${level}`] = clusterRecords(`level ${level} clusters`, levels[level - 1], levels[level], writer)
  }
  return { levels, inputs, legend: legendOf(levels) }
}

const legendOf = (levels: ReadonlyArray<Level>): Stage<Legend> =>
  job({
    name: "level keys",
    version: 1,
    inputs: Object.fromEntries(levels.map(({ landmarks }, index) => [`level${index + 1}`, landmarks])),
    run: ({ inputs }) =>
      Object.fromEntries(
        levels.flatMap((_, index) =>
          [landmarkKind, cellKind].map((kind) => [kind(index + 1), inputs[`level${index + 1}`]]),
        ),
      ),
  })
