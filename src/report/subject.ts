/** Which builds a report is about: a directory's own, or all that it holds, whether or not a comparison lists them. */
import { basename, join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { attempt } from "../base/attempt.js"
import { type HopwiseError, listed, quote, UsageError } from "../base/errors.js"
import { schemeLabel } from "../base/format.js"
import { type Result, readComparison } from "../compare/comparison.js"
import { rank } from "../compare/judge.js"
import { measure } from "../compare/measure.js"
import type { VerifyOptions } from "../query/verify/verify.js"
import type { PageData } from "./data.js"
import { type LeftOut, survey } from "./survey.js"

interface Subject extends Pick<PageData, "title" | "skipped" | "limits" | "recommendation"> {
  readonly builds: ReadonlyArray<{ readonly dir: string; readonly result: Result }>
  /** How their results were measured. */
  readonly sampling: VerifyOptions
  readonly warnings: ReadonlyArray<string>
}

export const subjectOf = Effect.fnUntraced(function* (
  dir: string,
  options: VerifyOptions,
): Effect.fn.Return<Subject, HopwiseError> {
  const comparison = yield* attempt(() => readComparison(dir))
  if (comparison?.complete === false)
    return yield* Effect.fail(useless(dir, "is not finished", "Run its compare command again to resume it."))
  const { shown, leftOut } = yield* attempt(() => survey(dir, comparison))
  if (shown.length === 0) {
    return yield* Effect.fail(
      leftOut.length === 0
        ? useless(dir, "built no scheme", "Compare again with wider limits.")
        : useless(
            dir,
            `has no finished build of its graph left in ${listed(leftOut.map(({ label }) => label))}`,
            "Run its compare command again with another --out.",
          ),
    )
  }
  const warnings = leftOut.map(warning)
  for (const message of warnings) options.onProgress?.({ _tag: "Warning", message })

  const sampling = comparison ? { ...options, pairs: comparison.pairs, seed: undefined } : options
  const results: Result[] = []
  for (const { name, known } of shown) results.push(known ?? (yield* measure(join(dir, name), sampling)))
  const isShown = (label: string): boolean =>
    results.some(({ scheme, params }) => schemeLabel(scheme, params) === label)
  const notBuilt = (comparison?.skipped ?? [])
    .map(({ scheme, params, reason }) => ({ label: schemeLabel(scheme, params), reason }))
    .filter(({ label }) => !isShown(label))
  const isAlone = shown[0].name === ""
  const recommendation = comparison?.recommendation
  return {
    title: comparison?.graph.name ?? basename(resolve(dir)),
    // A verdict that rests on a build that is gone no longer holds.
    ...(comparison && (!recommendation || shown.some(({ known }) => known?.dir === recommendation.dir))
      ? { limits: comparison.limits, recommendation: comparison.recommendation }
      : { limits: null, recommendation: null }),
    builds: isAlone
      ? [{ dir, result: results[0] }]
      : rank(results).map((result) => ({ dir: join(dir, result.dir), result })),
    sampling,
    skipped: [...notBuilt, ...leftOut],
    warnings,
  }
})

const warning = ({ label, reason }: LeftOut): string => `The report leaves out ${quote(label, 400)}. ${reason}`

const useless = (dir: string, what: string, remedy: string): UsageError =>
  new UsageError({ message: `The comparison in ${quote(dir, 400)} ${what}.`, remedy })
