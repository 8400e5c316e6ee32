import { UsageError } from "../base/errors.js"
import type { Graph } from "../graph/graph.js"
import { blockSizeFor } from "../pipeline/blocks.js"
import type { Recipe } from "../pipeline/task.js"
import { DEFAULT_SCHEME, findScheme, requireDirected, schemes } from "../schemes/registry.js"
import { DEFAULT_SEED, type Settings, wantsDirected } from "./options.js"
import { checkParams } from "./params.js"

type RecipeSettings = Pick<Settings, "scheme" | "params" | "seed" | "distances" | "directed" | "reverseWeight">

/** Refuses at once what is wrong for any graph; the function that it returns settles the rest for a given one. */
export function prepareRecipe(settings: RecipeSettings): (graph: Graph) => Omit<Recipe, "graph"> {
  const scheme = findScheme(settings.scheme ?? DEFAULT_SCHEME)
  const checked = checkParams(scheme, settings.params ?? {})
  const distances = settings.distances ?? false
  if (distances && !scheme.distances) {
    throw new UsageError({
      message: `The scheme ${scheme.id} can't answer distance queries.`,
      remedy: `Leave out --distances, or choose one of ${schemes.flatMap((each) => (each.distances ? each.id : [])).join(", ")}.`,
    })
  }
  if (wantsDirected(settings)) requireDirected(scheme, checked)
  return (graph) => {
    if (graph.directed) requireDirected(scheme, checked)
    const params = scheme.resolve?.(checked, graph) ?? checked
    return {
      scheme: scheme.id,
      params,
      seed: String(settings.seed ?? DEFAULT_SEED),
      distances,
      ...(graph.directed && { directed: true }),
      addressing: scheme.addressing,
      stretchBound: scheme.stretch(params),
      blockSize: blockSizeFor(graph.nodeCount, scheme.expectedEntries(graph.nodeCount, params)),
    }
  }
}
