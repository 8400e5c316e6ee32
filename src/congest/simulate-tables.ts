/** `hopwise simulate`: runs a construction on the simulator, and stores its tables as a build would. */

import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { prepareRecipe } from "../builder/recipe.js"
import { type BuildSummary, summarize } from "../builder/summary.js"
import type { Graph } from "../graph/graph.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import type { ProgressListener, Watchable } from "../pipeline/progress.js"
import { runBuild } from "../pipeline/run-build.js"
import type { Note, Plan } from "../pipeline/stage.js"
import type { Params, Recipe } from "../pipeline/task.js"
import { inlineExecutor } from "../workers/executors.js"
import { type Algorithm, algorithms } from "./algorithms.js"
import type { Construction, Sketching } from "./construction.js"
import { type Cost, inSequence } from "./simulator/cost.js"
import { requireSimulable, withProgress } from "./simulator/running.js"
import type { RunOptions } from "./simulator/simulator.js"

export interface SimulationSettings extends Watchable {
  /** "lenzen-patt-shamir" (the default), "lenzen-patt-shamir-tight", "bellman-ford" or "gupta-maggs-zhou". */
  readonly algorithm?: string | undefined
  /** Those of the scheme whose tables it builds. */
  readonly params?: Params | undefined
  /** The same seed gives the same run. */
  readonly seed?: string | number | undefined
  /** Lets the nodes also build the sketches for distance queries. */
  readonly distances?: boolean | undefined
  /** A directory for the tables that the nodes build. */
  readonly out?: string | undefined
  /** Replaces another build in the directory. */
  readonly force?: boolean | undefined
}

/** What it cost a network to build its own tables. */
export interface SimulationSummary extends Cost {
  readonly directed: false
  readonly algorithm: string
  readonly params: Params
  readonly seed: string
  readonly nodes: number
  readonly edges: number
  readonly stretchBound: number
  readonly notes: Readonly<Record<string, Note>>
  /** Null unless tables were asked for. */
  readonly tables: Pick<BuildSummary, "out" | "scheme" | "entries" | "bytes"> | null
}

function findAlgorithm(id: string = algorithms[0].id): Algorithm {
  const algorithm = algorithms.find((each) => each.id === id)
  if (algorithm) return algorithm
  throw new UsageError({
    message: `There is no algorithm ${quote(id)}.`,
    remedy: `Choose one of ${algorithms.map((each) => each.id).join(", ")}.`,
  })
}

function sketcherOf({ id, sketch }: Algorithm): NonNullable<Algorithm["sketch"]> {
  if (sketch) return sketch
  const able = algorithms.filter((each) => each.sketch).map((each) => each.id)
  throw new UsageError({
    message: `The algorithm ${id} builds no distance sketches.`,
    remedy: `Leave out --distances, or choose --algorithm ${able.join(" or ")}.`,
  })
}

/** Sketches are a second run, after that of the tables. */
async function withSketches(
  { cost, notes, plan }: Construction,
  sketch: (options: RunOptions) => Promise<Sketching>,
  options: RunOptions,
): Promise<Construction> {
  const named = (phase: string): string => `sketch ${phase}`
  const second = await sketch({ ...options, onPhase: (phase) => options.onPhase?.(named(phase)) })
  const phases = second.cost.phases.map((each) => ({ ...each, phase: named(each.phase) }))
  return { cost: inSequence(cost, { ...second.cost, phases }), notes, plan: { ...plan, sketches: second.sketches } }
}

/** `load` runs once the options have been checked. */
export const simulateTables = Effect.fnUntraced(function* (
  load: Effect.Effect<{ graph: Graph; source?: GraphSource }, HopwiseError>,
  options: SimulationSettings,
): Effect.fn.Return<SimulationSummary, HopwiseError, Scope.Scope> {
  const { out, distances, force = false, onProgress = () => {} } = options
  const algorithm = yield* attempt(() => findAlgorithm(options.algorithm))
  const sketch = distances ? yield* attempt(() => sketcherOf(algorithm)) : undefined
  const recipeFor = yield* attempt(() =>
    prepareRecipe({ scheme: algorithm.scheme, params: options.params, seed: options.seed, distances }),
  )
  const { graph, source = { fingerprint: null, load: async () => ({ graph, warnings: [] }) } } = yield* load
  yield* attempt(() =>
    requireSimulable(graph, algorithm.mostNodes, `Use \`hopwise build --scheme ${algorithm.scheme}\`.`),
  )
  const recipe = yield* attempt(() => recipeFor(graph))
  const { params, seed, stretchBound } = recipe

  const signal = yield* Effect.abortSignal
  let started: Promise<Construction> | undefined
  const construct = (): Promise<Construction> => {
    started ??= withProgress({ seed, signal, onProgress }, async (run) => {
      const routing = await algorithm.construct(graph, params, run)
      return sketch ? withSketches(routing, (second) => sketch(graph, params, second), run) : routing
    })
    return started
  }
  // The directory is claimed before the plan is asked for, so a refusal comes before the long wait.
  const plan = async (): Promise<Plan> => (await construct()).plan
  const tables = out === undefined ? null : yield* store(source, recipe, plan, { out, force, report: onProgress })
  const { cost, notes } = yield* attemptAsync(construct)
  const size = { nodes: graph.nodeCount, edges: graph.edgeCount }
  return { algorithm: algorithm.id, params, seed, ...size, stretchBound, ...cost, notes, tables, directed: false }
}, Effect.scoped)

function store(
  source: GraphSource,
  recipe: Omit<Recipe, "graph">,
  planOf: () => Promise<Plan>,
  request: { readonly out: string; readonly force: boolean; readonly report: ProgressListener },
): Effect.Effect<SimulationSummary["tables"], HopwiseError> {
  // Ties may fall otherwise than in a batch build. The extra parameter keeps the two, and their checkpoints, apart.
  const marked = { ...recipe, params: { ...recipe.params, simulated: true } }
  return runBuild({ ...request, source, recipeFor: () => marked, planOf }).pipe(
    Effect.provide(inlineExecutor(planOf)),
    Effect.map((built) => {
      const { out, scheme, entries, bytes } = summarize(request.out, built)
      return { out, scheme, entries, bytes }
    }),
  )
}
