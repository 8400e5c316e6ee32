import { UsageError } from "../base/errors.js"
import type { NodeFinder } from "../formats/lists/nodes.js"
import type { Graph } from "../graph/graph.js"
import { blockSizeFor } from "../pipeline/blocks.js"
import type { ProgressListener } from "../pipeline/progress.js"
import type { Params, Recipe } from "../pipeline/task.js"
import { DEFAULT_SCHEME, findScheme, requireDirected, requireSteered, schemes } from "../schemes/registry.js"
import type { Scheme } from "../schemes/scheme.js"
import { DEFAULT_SEED, type Settings, wantsDirected } from "./options.js"
import { checkParams } from "./params.js"

type RecipeSettings = Pick<
  Settings,
  | "scheme"
  | "params"
  | "landmarks"
  | "node"
  | "member"
  | "seed"
  | "distances"
  | "directed"
  | "reverseWeight"
  | "direction"
>

const LIGHT_ENTRY = 1 / 4

export const blockSizeOf = (scheme: Scheme, params: Params, { nodeCount }: Graph): number =>
  blockSizeFor(
    nodeCount,
    scheme.expectedEntries(nodeCount, params) * (scheme.hasLightEntries?.(params) ? LIGHT_ENTRY : 1),
  )

/** Refuses at once what is wrong for any graph; the function that it returns settles the rest for a given one. */
export function prepareRecipe(
  settings: RecipeSettings,
  findRequired?: NodeFinder,
): (graph: Graph, report?: ProgressListener) => Omit<Recipe, "graph"> {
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
  if (settings.landmarks !== undefined) requireSteered(scheme, checked, "--landmarks")
  if ("landmarks" in checked) requireSteered(scheme, checked, "the parameter landmarks")
  return (graph, report) => {
    const warn = (message: string): void => report?.({ _tag: "Warning", message })
    if (graph.directed) requireDirected(scheme, checked)
    const params = scheme.resolve?.(checked, graph) ?? checked
    return {
      scheme: scheme.id,
      params,
      seed: String(settings.seed ?? DEFAULT_SEED),
      distances,
      ...(graph.directed && { directed: true }),
      ...(findRequired && { required: [...new Set(findRequired(graph.names, warn))].sort((a, b) => a - b) }),
      addressing: scheme.addressing,
      stretchBound: scheme.stretch(params),
      blockSize: blockSizeOf(scheme, params, graph),
    }
  }
}

/** The same, after reading the file of landmarks, if there is one. */
export async function readRecipe(
  settings: RecipeSettings,
  signal: AbortSignal,
): Promise<ReturnType<typeof prepareRecipe>> {
  const recipeFor = prepareRecipe(settings)
  const { landmarks, node, member } = settings
  if (landmarks === undefined) return recipeFor
  const { nodesNamed, readNodes } = await import("../formats/lists/nodes.js")
  const find =
    typeof landmarks === "string"
      ? await readNodes(landmarks, {
          flag: "--landmarks",
          node: node?.toString(),
          member,
          isMemberShared: true,
          signal,
        })
      : nodesNamed(landmarks, "landmark")
  return prepareRecipe(settings, find)
}
