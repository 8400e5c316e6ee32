/** Every scheme. A new one is a folder, a line here, and a line in routers.ts if it has a layout of its own. */

import { quote, UsageError } from "../base/errors.js"
import { schemeLabel } from "../base/format.js"
import type { Plan } from "../pipeline/stage.js"
import type { Params, Recipe } from "../pipeline/task.js"
import { ariasA, ariasB, ariasC } from "./arias/abc/scheme.js"
import { ariasPrefix } from "./arias/prefix/scheme.js"
import { ariasCover, ariasTree } from "./arias/trees/scheme.js"
import { cowen } from "./cowen/scheme.js"
import { guptaMaggsZhou } from "./gupta-maggs-zhou/scheme.js"
import { hubs } from "./hubs/scheme.js"
import { interval } from "./interval/scheme.js"
import { lenzenPattShamir } from "./lenzen-patt-shamir/scheme.js"
import { lenzenPattShamirTight } from "./lenzen-patt-shamir/tight/scheme.js"
import { netTreeScheme } from "./net-tree/scheme.js"
import { pelegUpfal } from "./peleg-upfal/scheme.js"
import type { Scheme } from "./scheme.js"
import { shortestPath } from "./shortest-path/scheme.js"
import { slackStorage, slackStretch } from "./slack/scheme.js"
import { thorupZwick } from "./thorup-zwick/scheme.js"

const registered = [
  // Exact.
  shortestPath,
  interval,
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
  hubs,

  // For low-dimensional networks.
  netTreeScheme,
  guptaMaggsZhou,
  slackStorage,
  slackStretch,

  // Made for distributed construction.
  lenzenPattShamir,
  lenzenPattShamirTight,
] as const

export const schemes: ReadonlyArray<Scheme> = registered

/** The parameters of each scheme, by its id. */
export type SchemeParameters = {
  [Each in (typeof registered)[number] as Each["id"]]: Parameters<Each["stretch"]>[0]
}

export const DEFAULT_SCHEME: "thorup-zwick" = thorupZwick.id

export function findScheme(id: string): Scheme {
  const scheme = schemes.find((each) => each.id === id)
  if (scheme) return scheme
  throw new UsageError({
    message: `There is no scheme ${quote(id)}.`,
    remedy: `Choose one of ${schemes.map((each) => each.id).join(", ")}; \`hopwise schemes\` describes them.`,
  })
}

export const planOf = (recipe: Recipe): Promise<Plan> => findScheme(recipe.scheme).plan(recipe.params, recipe)

const meets = (params: Params, needed: Partial<Params> | undefined): boolean =>
  needed !== undefined && Object.entries(needed).every(([key, value]) => params[key] === value)

export const takesDirected = ({ directed }: Scheme, params: Params): boolean => meets(params, directed)

export const takesLandmarks = ({ steered }: Scheme, params: Params): boolean => meets(params, steered)

/** Throws unless the user can steer the scheme's landmarks with these parameters. `what` is how they tried to. */
export function requireSteered(scheme: Scheme, params: Params, what: string): void {
  if (takesLandmarks(scheme, params)) return
  const able = schemes.flatMap(({ id, steered }) => (steered ? schemeLabel(id, steered) : []))
  throw new UsageError({
    message: `The scheme ${scheme.steered ? schemeLabel(scheme.id, params) : scheme.id} can't take ${what}.`,
    remedy: `Leave it out, or build ${able.join(" or ")}.`,
  })
}

/** Throws unless the scheme can be rebuilt with these parameters. */
export function requireLasting(scheme: Scheme, params: Params): void {
  if (scheme.addressing === "name" || meets(params, scheme.lasting)) return
  const able = schemes.flatMap(({ id, lasting }) => (lasting ? schemeLabel(id, lasting) : []))
  throw new UsageError({
    message: `The scheme ${scheme.lasting ? schemeLabel(scheme.id, params) : scheme.id} can't keep its addresses, so it can't take --previous.`,
    remedy: `Leave out --previous, or start from a build of ${able.join(", ")} or a scheme that routes by name.`,
  })
}

/** Throws unless the scheme takes directed graphs with these parameters. */
export function requireDirected(scheme: Scheme, params: Params): void {
  if (takesDirected(scheme, params)) return
  throw needsTwoWayLinks(`The scheme ${scheme.directed ? schemeLabel(scheme.id, params) : scheme.id}`)
}

/** The refusal of a directed graph by a scheme or a command. */
export function needsTwoWayLinks(subject: string): UsageError {
  const able = schemes.flatMap(({ id, directed }) => (directed ? schemeLabel(id, directed) : []))
  return new UsageError({
    message: `${subject} needs two-way links, so it can't take --directed.`,
    remedy: `The schemes for directed graphs are ${able.join(", ")}. Without --directed, every arc is made two-way.`,
  })
}
