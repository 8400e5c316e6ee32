/** Every scheme. A new one is a folder, a line here, and a line in routers.ts if it has a layout of its own. */
import { quote, UsageError } from "../base/errors.js"
import type { Plan } from "../pipeline/stage.js"
import type { Recipe } from "../pipeline/task.js"
import { ariasA, ariasB, ariasC } from "./arias/abc/scheme.js"
import { ariasPrefix } from "./arias/prefix/scheme.js"
import { ariasCover, ariasTree } from "./arias/trees/scheme.js"
import { cowen } from "./cowen/scheme.js"
import { guptaMaggsZhou } from "./gupta-maggs-zhou/scheme.js"
import { lenzenPattShamir } from "./lenzen-patt-shamir/scheme.js"
import { lenzenPattShamirTight } from "./lenzen-patt-shamir/tight/scheme.js"
import { netTreeScheme } from "./net-tree/scheme.js"
import { pelegUpfal } from "./peleg-upfal/scheme.js"
import type { Scheme } from "./scheme.js"
import { shortestPath } from "./shortest-path/scheme.js"
import { slackStorage, slackStretch } from "./slack/scheme.js"
import { thorupZwick } from "./thorup-zwick/scheme.js"

export const schemes: ReadonlyArray<Scheme> = [
  // The baseline.
  shortestPath,
  // Labelled, for any graph.
  thorupZwick,
  cowen,
  pelegUpfal,
  // Name-independent.
  ariasTree,
  ariasA,
  ariasB,
  ariasC,
  ariasPrefix,
  ariasCover,

  // For low-dimensional networks.
  netTreeScheme,
  guptaMaggsZhou,
  slackStorage,
  slackStretch,

  // Made for distributed construction.
  lenzenPattShamir,
  lenzenPattShamirTight,
]

export const DEFAULT_SCHEME = thorupZwick.id

export function findScheme(id: string): Scheme {
  const scheme = schemes.find((each) => each.id === id)
  if (scheme) return scheme
  throw new UsageError({
    message: `There is no scheme ${quote(id)}.`,
    remedy: `Choose one of ${schemes.map((each) => each.id).join(", ")}; \`hopwise schemes\` describes them.`,
  })
}

export const planOf = ({ scheme, params, distances }: Recipe): Promise<Plan> =>
  findScheme(scheme).plan(params, { distances })
