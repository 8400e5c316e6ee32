/** Which builds a report is about: a directory's own, or all that it holds, whether or not a comparison lists them. */
import { existsSync } from "node:fs"
import { basename, join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { attempt } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { schemeLabel } from "../base/format.js"
import { type Result, readComparison } from "../compare/comparison.js"
import { rank } from "../compare/judge.js"
import { measure } from "../compare/measure.js"
import type { VerifyOptions } from "../query/verify/verify.js"
import { buildsIn, MANIFEST } from "../tables/file-names.js"
import { readManifest } from "../tables/manifest.js"
import type { PageData } from "./data.js"

interface Subject extends Pick<PageData, "title" | "skipped" | "limits" | "recommendation"> {
  readonly builds: ReadonlyArray<{ readonly dir: string; readonly result: Result }>
  /** How their results were measured. */
  readonly sampling: VerifyOptions
}

export const subjectOf = Effect.fnUntraced(function* (
  dir: string,
  options: VerifyOptions,
): Effect.fn.Return<Subject, HopwiseError> {
  const comparison = yield* attempt(() => readComparison(dir))
  const held = comparison || !existsSync(join(dir, MANIFEST)) ? buildsIn(dir) : []
  const plain = { title: basename(resolve(dir)), limits: null, recommendation: null }
  if (!comparison && held.length === 0) {
    return { ...plain, builds: [{ dir, result: yield* measure(dir, options) }], sampling: options, skipped: [] }
  }
  if (comparison?.complete === false)
    return yield* Effect.fail(useless(dir, "is not finished", "Run its compare command again to resume it."))

  const sampling = comparison ? { ...options, pairs: comparison.pairs, seed: undefined } : options
  const results = [...(comparison?.results ?? [])]
  const skipped = (comparison?.skipped ?? []).map(({ scheme, params, reason }) => ({
    label: schemeLabel(scheme, params),
    reason,
  }))
  let graph = comparison?.graph.sha256
  for (const name of held.filter((each) => !results.some((result) => result.dir === each))) {
    const built = (yield* attempt(() => readManifest(join(dir, name)))).graph.sha256
    graph ??= built
    if (built === graph) results.push(yield* measure(join(dir, name), sampling))
    else skipped.push({ label: name, reason: "It is a build of another graph, or a rebuild." })
  }
  if (results.length === 0)
    return yield* Effect.fail(useless(dir, "built no scheme", "Compare again with wider limits."))
  const isShown = (label: string): boolean =>
    results.some(({ scheme, params }) => schemeLabel(scheme, params) === label)
  return {
    ...(comparison
      ? { title: comparison.graph.name, limits: comparison.limits, recommendation: comparison.recommendation }
      : plain),
    builds: rank(results).map((result) => ({ dir: join(dir, result.dir), result })),
    sampling,
    skipped: skipped.filter(({ label }) => !isShown(label)),
  }
})

const useless = (dir: string, what: string, remedy: string): UsageError =>
  new UsageError({ message: `The comparison in ${quote(dir, 400)} ${what}.`, remedy })
