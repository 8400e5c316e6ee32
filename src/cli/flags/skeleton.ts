/** The flags that `diameter` and `steiner` share. */
import { json, params, progress, seed, toggle } from "./common.js"

export const skeletonFlags = {
  params,
  seed,
  simulate: toggle("simulate", "Run the distributed algorithm round by round, and report its cost."),
  progress,
  json,
}
