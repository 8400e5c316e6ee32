import { join } from "node:path"
import * as Effect from "effect/Effect"
import { graphSource } from "#builder/graph-source.js"
import { prepareRecipe } from "#builder/recipe.js"
import { graphFromEdges } from "#formats/from-memory.js"
import { build } from "#index.js"
import { runBuild } from "#pipeline/run-build.js"
import { openStore } from "#query/tables.js"
import { planOf as registeredPlan } from "#schemes/registry.js"
import { inlineExecutor } from "#workers/executors.js"
import { toGraph } from "./graphs.js"
import { scratch, smallScratch } from "./scratch.js"

const directoryFor = (input) =>
  join(
    typeof input !== "string" && (input.head ?? input.edges ?? input).length < 1000 ? smallScratch() : scratch(),
    "tables",
  )

/**
 * Builds on this thread, which is quick for small graphs. `input` is a path, a Graph, { nodes, edges } or edges.
 * `planOf` replaces the scheme's plan. Resolves to { dir, graph, manifest, warnings, stages }.
 */
export async function buildInline(
  input,
  { out, planOf = registeredPlan, force = false, report = () => {}, ...settings } = {},
) {
  const dir = out ?? directoryFor(input)
  const load = async () => ({
    graph: input.firstArc ? input : toGraph(input, { unweighted: settings.unweighted }),
    warnings: [],
  })
  const source = typeof input === "string" ? graphSource(input, settings) : { fingerprint: null, load }
  const build = runBuild({ out: dir, source, force, report, recipeFor: prepareRecipe(settings), planOf })
  return { dir, ...(await Effect.runPromise(Effect.provide(build, inlineExecutor(planOf)))) }
}

/** The same for `--previous`. Resolves to { dir, graph, manifest, summary }. */
export async function rebuildInline(input, previous, { out = directoryFor(input), ...settings } = {}) {
  const graph = graphFromEdges(input.edges ?? input, { nodes: input.nodes, directed: input.directed })
  const rebuild = build({ graph, previous: previous.dir, out, ...settings })
  const summary = await Effect.runPromise(Effect.provide(rebuild, inlineExecutor(registeredPlan)))
  const { graph: stored, manifest } = openStore(out)
  return { dir: out, graph: stored, manifest, summary }
}
