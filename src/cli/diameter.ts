import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { attempt, attemptAsync } from "../base/attempt.js"
import { number } from "../base/format.js"
import type { Diameter } from "../problems/diameter.js"
import { graphArgument, readFlags, readUndirected } from "./flags/graph.js"
import { skeletonFlags, skeletonOptions } from "./flags/skeleton.js"
import { describeCost } from "./simulate.js"
import { print } from "./terminal/output.js"

export const diameterCommand = Command.make(
  "diameter",
  { path: graphArgument, ...skeletonFlags, ...readFlags },
  Effect.fnUntraced(function* (flags) {
    const options = yield* attempt(() => skeletonOptions("diameter", flags))
    const { graph } = yield* readUndirected("diameter", flags.path, flags)
    const result = yield* attemptAsync(async (signal) =>
      (await import("../problems/diameter.js")).diameter(graph, { ...options, signal }),
    )
    yield* print(flags.json, { ...result, directed: false }, describe)
  }),
).pipe(Command.withDescription("Estimate the weighted diameter within a factor 2k+1 (--param k, by default 2)."))

function describe({ estimate, factor, components, simulation }: Diameter): string[] {
  const what = components > 1 ? `The largest diameter of the ${number(components)} components` : "The diameter"
  return [
    `${what} is at most ${estimate}, and at least 1/${factor} of that.`,
    ...(simulation ? describeCost(simulation) : []),
  ]
}
