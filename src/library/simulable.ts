/** What `diameter` and `steiner` share: they take the spanner's k, and can run on the simulator. */
import type * as Schema from "effect/Schema"
import { checkOptions, DEFAULT_SEED, ReadOptions, RecipeOptions, Seed, Toggle } from "../builder/options.js"
import { checkParams } from "../builder/params.js"
import type { GraphOptions } from "../builder/read-graph.js"
import type { SkeletonOptions } from "../problems/on-skeleton.js"
import { lenzenPattShamir } from "../schemes/lenzen-patt-shamir/scheme.js"

export interface SimulableOptions extends GraphOptions {
  /** Runs the distributed algorithm round by round, and reports its cost. */
  readonly simulate?: boolean | undefined
  /** In a simulation, a higher `k` takes fewer rounds and promises less. */
  readonly params?: { readonly k?: number | string } | undefined
  /** The same seed gives the same simulation. */
  readonly seed?: string | number | undefined
}

const FIELDS = { ...ReadOptions, simulate: Toggle, params: RecipeOptions.params, seed: Seed }

/** `own` are the command's further options. */
export function checkSimulable(
  command: string,
  own: Record<string, Schema.Decoder<unknown>>,
  given: SimulableOptions,
): SkeletonOptions {
  checkOptions(command, { ...FIELDS, ...own }, given)
  const { params = {}, seed = DEFAULT_SEED, simulate, onProgress } = given
  const { k } = checkParams(
    { ...lenzenPattShamir, id: command, parameters: { k: lenzenPattShamir.parameters.k } },
    params,
  )
  return { k: Number(k), seed: String(seed), simulate, onProgress }
}
