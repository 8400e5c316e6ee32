import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { number } from "../base/format.js"
import { diameter } from "../library/functions.js"
import type { Diameter } from "../library/types.js"
import { optional } from "./flags/common.js"
import { graphArgument, readFlags } from "./flags/graph.js"
import { skeletonFlags } from "./flags/skeleton.js"
import { describeCost } from "./simulate.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

const searches = optional(
  Flag.Int("searches").pipe(
    Flag.filter(
      (count) => count >= 1,
      () => "a number from 1",
    ),
  ),
  "Without --simulate: the most searches in a component, after which it gives bounds (default: 1000).",
)

export const diameterCommand = Command.make(
  "diameter",
  { path: graphArgument, searches, ...skeletonFlags, ...readFlags },
  Effect.fnUntraced(function* ({ path, progress, json, ...options }) {
    yield* print(json, yield* diameter(path, { ...options, onProgress: progressView(progress) }), describe)
  }),
).pipe(
  Command.withDescription("Find the weighted diameter; with --simulate, within a factor 2k+1 (--param k)."),
  Command.withExamples([{ command: "hopwise diameter roads.csv" }]),
)

function describe({ estimate, factor, atLeast, components, simulation }: Diameter): string[] {
  const what = components > 1 ? `The largest diameter of the ${number(components)} components` : "The diameter"
  if (simulation)
    return [`${what} is at most ${estimate}, and at least 1/${factor} of that.`, ...describeCost(simulation)]
  if (factor === 1) return [`${what} is ${estimate}.`]
  return [`${what} is at least ${atLeast} and at most ${estimate}. More --searches would narrow that.`]
}
