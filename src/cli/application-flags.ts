/** What `diameter` and `steiner` share: they take the spanner's k, and can run on the simulator. */
import { DEFAULT_SEED } from "../builder/options.js"
import { checkParams } from "../builder/params.js"
import type { ApplicationOptions } from "../congest/applications.js"
import { lenzenPattShamir } from "../schemes/lenzen-patt-shamir/scheme.js"
import { json, params, progress, seed, toggle } from "./flags.js"
import { type ProgressMode, progressView } from "./progress-view.js"

export const applicationFlags = {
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

export function applicationOptions(command: string, given: Given): ApplicationOptions {
  const { k } = checkParams(
    { ...lenzenPattShamir, id: command, parameters: { k: lenzenPattShamir.parameters.k } },
    given.params,
  )
  const { seed = DEFAULT_SEED, simulate, progress } = given
  return { k: Number(k), seed, simulate, onProgress: progressView(progress) }
}
