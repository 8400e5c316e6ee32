import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { attempt, attemptAsync } from "../base/attempt.js"
import { number } from "../base/format.js"
import type { Diameter } from "../problems/diameter.js"
import { optional } from "./flags/common.js"
import { graphArgument, readFlags, readUndirected } from "./flags/graph.js"
import { skeletonFlags, skeletonOptions } from "./flags/skeleton.js"
import { describeCost } from "./simulate.js"
import { print } from "./terminal/output.js"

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
  Effect.fnUntraced(function* (flags) {
    const options = yield* attempt(() => skeletonOptions("diameter", flags))
    const { graph } = yield* readUndirected("diameter", flags.path, flags)
    const result = yield* attemptAsync(async (signal) =>
      (await import("../problems/diameter.js")).diameter(graph, { ...options, searches: flags.searches, signal }),
    )
    yield* print(flags.json, { ...result, directed: false }, describe)
  }),
).pipe(Command.withDescription("Find the weighted diameter; with --simulate, within a factor 2k+1 (--param k)."))

function describe({ estimate, factor, atLeast, components, simulation }: Diameter): string[] {
  const what = components > 1 ? `The largest diameter of the ${number(components)} components` : "The diameter"
  if (simulation)
    return [`${what} is at most ${estimate}, and at least 1/${factor} of that.`, ...describeCost(simulation)]
  if (factor === 1) return [`${what} is ${estimate}.`]
  return [`${what} is at least ${atLeast} and at most ${estimate}. More --searches would narrow that.`]
}
