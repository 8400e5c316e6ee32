import * as Effect from "effect/Effect"
import { graphSource } from "#builder/graph-source.js"
import { prepareRecipe } from "#builder/recipe.js"
import { Executor } from "#pipeline/executor.js"
import { runBuild } from "#pipeline/run-build.js"
import { executorOn } from "#workers/executors.js"
import { openShardPool } from "#workers/shard-pool.js"
import { planOf } from "./troubled-worker.js"

/** Builds on a pool of troubled workers. */
export async function buildTroubled(trouble, { out, workers = 1, budget = 2 ** 40 }) {
  const source = graphSource({ generate: "grid", nodes: 361 }, {})
  const recipeFor = prepareRecipe({ seed: JSON.stringify(trouble) })
  const build = runBuild({ out, source, force: false, report() {}, recipeFor, planOf })
  return openShardPool(workers, budget, new URL("./troubled-worker.js", import.meta.url)).pipe(
    Effect.flatMap((pool) => Effect.provideService(build, Executor, executorOn(pool, workers))),
    Effect.scoped,
    Effect.runPromise,
  )
}
