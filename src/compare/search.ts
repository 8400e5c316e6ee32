/**
 * The search of one scheme's parameters for the best build within the limits. Each build says which way to go, so a
 * few suffice: a bisection of ε or τ, a walk through k, and a climb by doubling or halving the landmarks.
 */
import type { Params } from "../pipeline/task.js"
import { takesLandmarks } from "../schemes/registry.js"
import type { Request } from "./candidates.js"
import type { Limits, Result } from "./comparison.js"
import { isShortEnough, keeps, limitsStretch, meets, sizeRatio } from "./limits.js"

const EPSILONS = [0.02, 0.05, 0.1, 0.15, 0.25, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 4]
const MOST_BUILDS = 4
/** No parameter shrinks tables by more than this, as a rule. */
const MOST_GAIN = 4

export type Trial = Result & { readonly landmarks: number }

export interface Searched {
  readonly request: Request
  readonly limits: Limits
  /** What a scheme promises with these parameters on this graph; NaN if it can't be built with them. */
  promise(params: Params): number
  /** The recommendation so far, of any scheme. */
  best(): Result | undefined
}

/** It yields parameters, and is given their build; undefined if the scheme refused them. */
type Search = Generator<Params, void, Trial | undefined>

export function* search(searched: Searched, start: Trial): Search {
  const { scheme, params, given } = searched.request
  if (!start.allSources || (searched.limits.nameIndependent && start.addressing !== "name")) return
  if (given.includes("landmarks")) return
  if (takesLandmarks(scheme, params)) yield* climbLandmarks(searched, start)
  if (scheme.dial && !given.includes(scheme.dial)) yield* turnDial(searched, scheme.dial, start)
}

function* turnDial(searched: Searched, dial: string, start: Trial): Search {
  const { request, limits, promise } = searched
  const parameter = request.scheme.parameters[dial]
  const withValue = (value: number): Params => ({ ...request.params, [dial]: value })
  const exact = limits.maxStretch === null ? [] : [Number((limits.maxStretch - 1).toPrecision(12))]
  const all =
    parameter.type === "integer"
      ? Array.from({ length: parameter.max - parameter.min + 1 }, (_, at) => parameter.min + at)
      : [...new Set([...EPSILONS, ...exact])].filter(
          (value) => parameter.type === "number" && value > parameter.above && value <= parameter.max,
        )
  let values = all.filter((value) => keeps(promise(withValue(value)), limits.maxStretch)).sort((a, b) => a - b)
  let current = start
  for (let builds = 0; builds < MOST_BUILDS; builds++) {
    const way = wayFrom(current, searched)
    const toBeat = limitsStretch(limits) ? Infinity : (searched.best()?.stretchBound ?? Infinity)
    values = values.filter(
      (value) => way * (value - Number(current.params[dial])) > 0 && promise(withValue(value)) < toBeat,
    )
    if (values.length === 0) return
    const stepwise = parameter.type === "integer"
    // Where only the promise stands in the way of smaller tables, the weakest that is allowed is the answer.
    const loosest = limits.maxStretch !== null && limits.maxMeanStretch == null
    const at = stepwise ? (way > 0 ? 0 : -1) : loosest ? -1 : values.length >> 1
    const next = yield withValue(values.at(at) as number)
    const shrinks = (trial: Trial): boolean =>
      trial.bytes.mean < current.bytes.mean || sizeRatio(trial, limits) < sizeRatio(current, limits)
    if (!next || (stepwise && way > 0 && !shrinks(next))) return
    current = next
  }
}

/** 1 for smaller tables, −1 for shorter routes, and 0 if neither can lead to a better build than the best. */
function wayFrom(result: Result, { limits, best }: Searched): number {
  const size = sizeRatio(result, limits)
  const rival = limitsStretch(limits) ? result.bytes.mean / (best()?.bytes.mean ?? Infinity) : 0
  if (!isShortEnough(result, limits)) return size > 1 || rival >= 1 ? 0 : -1
  if (size <= 1 && !limitsStretch(limits)) return -1
  return Math.max(size, rival) > MOST_GAIN ? 0 : 1
}

/** The count leaves the promise as it is, and the default is near the smallest. So it serves only to meet a limit. */
function* climbLandmarks({ request, limits, best }: Searched, start: Trial): Search {
  const excess = (result: Result): number =>
    Math.max(
      sizeRatio(result, limits),
      (result.stretch.mean - 1) / Math.max(1e-9, (limits.maxMeanStretch ?? Infinity) - 1),
    )
  const canWin = ({ bytes, stretchBound }: Result): boolean =>
    limitsStretch(limits)
      ? bytes.mean < (best()?.bytes.mean ?? Infinity)
      : stretchBound < (best()?.stretchBound ?? Infinity)
  if (!keeps(start.stretchBound, limits.maxStretch) || sizeRatio(start, limits) > MOST_GAIN) return
  let [current, builds] = [start, 0]
  // The excess of mean stretch falls no faster than the count rises, so the first step can be that long.
  const more = isShortEnough(start, limits) ? 2 : Math.min(8, Math.max(2, excess(start)))
  for (const factor of isShortEnough(start, limits) ? [more, 1 / 2] : [more]) {
    while (!meets(current, limits) && canWin(current) && builds++ < MOST_BUILDS) {
      const next = yield {
        ...request.params,
        landmarks: Math.ceil(current.landmarks * (current === start || factor < 1 ? factor : 2)),
      }
      if (!next || excess(next) >= excess(current)) break
      current = next
    }
    if (current !== start) return
  }
}
