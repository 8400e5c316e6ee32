/** What `diameter` and `steiner` share: they take the spanner's k, and can run on the simulator. */
import { DEFAULT_SEED } from "../../builder/options.js"
import { checkParams } from "../../builder/params.js"
import type { SkeletonOptions } from "../../problems/on-skeleton.js"
import { lenzenPattShamir } from "../../schemes/lenzen-patt-shamir/scheme.js"
import { type ProgressMode, progressView } from "../terminal/progress-view.js"
import { json, params, progress, seed, toggle } from "./common.js"

export const skeletonFlags = {
  params,
  seed,
  simulate: toggle("simulate", "Run the distributed algorithm round by round, and report its cost."),
  progress,
  json,
}

interface Given {
  readonly params: Readonly<Record<string, string>>
  readonly seed: string | undefined
  readonly simulate: boolean
  readonly progress: ProgressMode
}

export function skeletonOptions(command: string, given: Given): SkeletonOptions {
  const { k } = checkParams(
    { ...lenzenPattShamir, id: command, parameters: { k: lenzenPattShamir.parameters.k } },
    given.params,
  )
  const { seed = DEFAULT_SEED, simulate, progress } = given
  return { k: Number(k), seed, simulate, onProgress: progressView(progress) }
}
