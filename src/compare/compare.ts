/** Builds and measures several schemes on one graph, one after another so that their times can be compared. */

import { existsSync } from "node:fs"
import { basename, join } from "node:path"
import * as Effect from "effect/Effect"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { sha256 } from "../base/files.js"
import { isProtected, Occupied } from "../base/guard.js"
import { build } from "../builder/build.js"
import { type GraphInput, loadedSource, readSettings } from "../builder/graph-source.js"
import { DEFAULT_SEED, wantsDirected } from "../builder/options.js"
import { readGraph } from "../builder/read-graph.js"
import { requireDirectory } from "../formats/writers/endings.js"
import type { LoadedGraph } from "../graph/loaded.js"
import { doublingDimension } from "../metric/dimension.js"
import { filesOf, refuseOther } from "../pipeline/directory/claim.js"
import { readJournal } from "../pipeline/directory/journal.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import type { ProgressListener } from "../pipeline/progress.js"
import type { Params } from "../pipeline/task.js"
import { DEFAULT_PAIRS } from "../query/verify/verify.js"
import { requireDirected, takesDirected } from "../schemes/registry.js"
import { MANIFEST, RUN } from "../tables/file-names.js"
import { packGraph } from "../tables/graph-file.js"
import { readManifest } from "../tables/manifest.js"
import { guardOf, readProvenance } from "../tables/provenance.js"
import { type Candidate, candidateFor, chooseCandidates, parseRequest, type Request, refused } from "./candidates.js"
import { type Comparison, earlierResults, type Result, writeComparison } from "./comparison.js"
import { commandToBuild, rank, recommend } from "./judge.js"
import { hasLimits } from "./limits.js"
import { measure } from "./measure.js"
import { type CompareOptions, limitsOf } from "./options.js"
import { search, type Trial } from "./search.js"

/** The measured builds, in order of their promise, and the one recommended within the limits. */
export interface ComparisonSummary extends Comparison {
  /** The directory that holds the builds. */
  readonly out: string
}

/** Stands for the file of a graph that has none. */
const UNNAMED = "graph"

type Subject = Pick<Comparison, "graph" | "directed" | "seed" | "pairs" | "limits">

export const compare = Effect.fnUntraced(function* (
  input: GraphInput,
  options: CompareOptions = {},
): Effect.fn.Return<ComparisonSummary, HopwiseError> {
  const limits = yield* attempt(() => limitsOf(options))
  const { schemes = [], pairs = DEFAULT_PAIRS, force = false } = options
  const seed = String(options.seed ?? DEFAULT_SEED)
  const named = yield* attempt(() => schemes.map(parseRequest))
  if (wantsDirected(options)) {
    for (const { scheme, params } of named) yield* attempt(() => requireDirected(scheme, params))
  }
  const { out: wanted } = options
  if (wanted !== undefined) yield* attempt(() => requireDirectory(wanted, input))
  const loaded = yield* readGraph(input, options)
  const source = yield* attempt(() => loadedSource(input, options, loaded))
  const guard = guardOf(options, { inputs: [input] })
  const path = typeof input === "string" ? input : UNNAMED
  const subject: Subject = {
    graph: describeGraph(path, loaded),
    directed: loaded.graph.directed ?? false,
    seed,
    pairs,
    limits,
  }
  const out = wanted ?? defaultDirectory(subject)
  const earlier = yield* attempt(() => earlierResults(out, subject, force))
  const { candidates, skipped } = chooseCandidates(named, loaded.graph, subject.graph.dimension, limits)
  if (!force) for (const each of candidates) yield* attempt(() => refuseStranger(join(out, each.dir), each, subject))

  const results: Result[] = []
  const saveProgress = attempt(() => {
    const known = [...results, ...earlier.filter(({ dir }) => !results.some((result) => result.dir === dir))]
    writeComparison(out, { complete: false, ...subject, results: known, skipped, recommendation: null }, guard)
  })
  const tryBuild = Effect.fnUntraced(function* (
    candidate: Candidate,
  ): Effect.fn.Return<Trial | undefined, HopwiseError> {
    const dir = join(out, candidate.dir)
    let result = results.find((each) => each.dir === candidate.dir)
    if (!result) {
      yield* saveProgress
      const known = earlier.find((each) => each.dir === candidate.dir)
      result = yield* buildAndMeasure(dir, candidate, { graph: loaded, source }, subject, options, known).pipe(
        Effect.tap((built) => Effect.sync(() => results.push(built))),
        // A stage may find that its scheme does not apply.
        Effect.catchTag("UsageError", (error) =>
          error instanceof Occupied
            ? Effect.fail(error)
            : Effect.sync(() => void skipped.push(refused(candidate, error))),
        ),
      )
    }
    return result && { ...result, landmarks: Number((yield* attempt(() => readManifest(dir))).notes.landmarks) }
  })

  const starts: Array<[Request, Trial]> = []
  for (const candidate of candidates) {
    const trial = yield* tryBuild(candidate)
    if (trial && hasLimits(limits)) starts.push([candidate.request, trial])
  }
  // The smallest first, since a good build spares the search of worse schemes.
  for (const [request, start] of starts.sort(([, a], [, b]) => a.bytes.mean - b.bytes.mean)) {
    const candidateWith = (params: Params): Candidate => candidateFor(request, params, loaded.graph)
    const promise = (params: Params): number =>
      !subject.directed || takesDirected(request.scheme, params)
        ? request.scheme.stretch(candidateWith(params).params)
        : Number.NaN
    const steps = search({ request, limits, promise, best: () => recommend(results, limits) }, start)
    for (let step = steps.next(); !step.done; ) step = steps.next(yield* tryBuild(candidateWith(step.value)))
  }

  const best = recommend(results, limits)
  const recommendation = best
    ? {
        scheme: best.scheme,
        params: best.params,
        dir: best.dir,
        command: commandToBuild(best, path, readSettings(options), seed),
      }
    : null
  const content = { complete: true, ...subject, results: rank(results), skipped, recommendation }
  return { ...(yield* attempt(() => writeComparison(out, content, guard))), out }
})

const describeGraph = (path: string, { graph }: LoadedGraph): Comparison["graph"] => ({
  name: path === "-" ? "standard input" : basename(path),
  nodes: graph.nodeCount,
  edges: graph.edgeCount,
  dimension: doublingDimension(graph),
  sha256: sha256(packGraph(graph)),
})

/** The same for the same graph and seed, so that the same command resumes, and different for any other. */
function defaultDirectory({ graph, seed }: Subject): string {
  const stem = graph.name.replace(/\..*/s, "").replace(/\W+/g, "-").slice(0, 40)
  return `compare-${stem}-${sha256([graph.sha256, seed]).slice(0, 8)}`
}

const buildAndMeasure = Effect.fnUntraced(function* (
  dir: string,
  { scheme, params, dir: label }: Candidate,
  { graph, source }: { graph: LoadedGraph; source: Required<GraphSource> },
  subject: Subject,
  { workers, memory, force, onProgress: report = () => {} }: CompareOptions,
  known: Result | undefined,
): Effect.fn.Return<Result, HopwiseError> {
  const onProgress: ProgressListener = (event) =>
    report(
      event._tag === "Warning"
        ? { ...event, message: `${scheme}: ${event.message}` }
        : { ...event, stage: `${label}: ${event.stage}` },
    )
  const replace = force || (yield* attempt(() => isLeftOver(dir, subject)))
  const owned: GraphSource = {
    ...source,
    describe: (detected) => ({ ...source.describe(detected), owner: "compare" }),
  }
  const built = yield* build(
    {
      graph,
      out: dir,
      scheme,
      params,
      seed: subject.seed,
      workers,
      memory,
      force: replace,
      onProgress,
    },
    owned,
  )
  return built.alreadyComplete && known ? known : yield* measure(dir, { pairs: subject.pairs, workers, onProgress })
})

/** Its build would refuse too, but only after the comparison was marked as unfinished. */
function refuseStranger(dir: string, { scheme }: Candidate, subject: Subject): void {
  if (!existsSync(join(dir, MANIFEST)) || readJournal(dir) || isLeftOver(dir, subject)) return
  const there = readManifest(dir)
  const { nodes, edges, sha256: digest } = subject.graph
  refuseOther(dir, there, {
    ...there,
    scheme,
    seed: subject.seed,
    nodes,
    edges,
    graph: { ...there.graph, sha256: digest },
  })
}

/** Whether the folder holds a build of the comparison that --force replaced, and nobody has protected it since. */
function isLeftOver(dir: string, { graph, seed }: Subject): boolean {
  if (readProvenance(dir)?.owner !== "compare" || !existsSync(join(dir, MANIFEST))) return false
  const there = readManifest(dir)
  // An unfinished build resumes if it is this comparison's, and may otherwise be anybody's.
  if (readJournal(dir) || (there.graph.sha256 === graph.sha256 && there.seed === seed)) return false
  return ![MANIFEST, RUN, ...filesOf(there).map(({ path }) => path)].some((path) => isProtected(join(dir, path)))
}
