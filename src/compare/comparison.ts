/** What a comparison holds. It is the command's JSON, and is kept in its directory for `report` and for resuming. */

import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import * as Schema from "effect/Schema"
import { decode } from "../base/decode.js"
import { writeDurably } from "../base/durable.js"
import { DamagedError, quote } from "../base/errors.js"
import { onFile } from "../base/files.js"
import { type Guard, Occupied, replacementCheck } from "../base/guard.js"
import { requireFolderName } from "../base/paths.js"

const COMPARISON = "comparison.json"
const FORMAT = "hopwise-comparison"
const LEFTOVER = /^comparison\.json\.\w+\.tmp$/

const { Finite, NullOr, String: Text, Boolean: Flag } = Schema
const Spread = Schema.Struct({ mean: Finite, median: Finite, max: Finite })
const LinkLoad = Schema.Struct({ mean: Finite, max: Finite })
const Choice = { scheme: Text, params: Schema.Record(Text, Schema.Union([Finite, Text, Flag])) }

const Result = Schema.Struct({
  ...Choice,
  /** The build's folder, within the comparison's. */
  dir: Text.check(Schema.isPattern(/^\w[\w.=-]*$/)),
  addressing: Schema.Literals(["label", "name"]),
  stretchBound: Finite,
  /** False if the promise holds only for packets from some nodes, such as a root. */
  allSources: Flag,
  /** Every sampled packet arrived within its promise. */
  ok: Flag,
  stretch: Schema.Struct({ mean: Finite, max: Finite }),
  histogram: Schema.Array(Schema.Tuple([Finite, Finite])),
  entries: Spread,
  bytes: Spread,
  maxHeaderBytes: Finite,
  /** Of the links, for as many random pairs as were verified. Null if a packet went astray; release 0.1.0 wrote neither. */
  load: Schema.optional(NullOr(LinkLoad)),
  shortestLoad: Schema.optional(NullOr(LinkLoad)),
  /** Of the run that finished the build; null if its record is gone. */
  seconds: NullOr(Finite),
  /** That run began from checkpoints, so a whole build takes longer. */
  resumed: Flag,
  unbeaten: Flag,
})

const Limits = Schema.Struct({
  maxStretch: NullOr(Finite),
  maxTableBytes: NullOr(Finite),
  nameIndependent: Flag,
  /** Release 0.1.0 wrote neither. */
  maxEntries: Schema.optional(NullOr(Finite)),
  maxMeanStretch: Schema.optional(NullOr(Finite)),
})

const Comparison = Schema.Struct({
  format: Schema.Literal(FORMAT),
  complete: Flag,
  graph: Schema.Struct({ name: Text, nodes: Finite, edges: Finite, dimension: Finite, sha256: Text }),
  /** Release 0.1.0 did not write it. */
  directed: Schema.optional(Flag),
  seed: Text,
  pairs: Schema.Union([Finite, Schema.Literal("all")]),
  limits: Limits,
  results: Schema.Array(Result),
  skipped: Schema.Array(Schema.Struct({ ...Choice, reason: Text })),
  recommendation: NullOr(Schema.Struct({ ...Choice, dir: Text, command: Text })),
})

export type Comparison = typeof Comparison.Type
export type Result = typeof Result.Type
export type Limits = typeof Limits.Type
export type Skipped = Comparison["skipped"][number]

export function writeComparison(dir: string, content: Omit<Comparison, "format">, guard: Guard): Comparison {
  const comparison: Comparison = { format: FORMAT, ...content }
  replacementCheck(guard)(join(dir, COMPARISON), () => {
    const there = readComparison(dir)
    return there?.graph.sha256 === content.graph.sha256 && there.seed === content.seed
  })
  onFile("create", dir, () => mkdirSync(dir, { recursive: true }))
  writeDurably(join(dir, COMPARISON), [`${JSON.stringify(comparison)}\n`])
  return comparison
}

function readText(dir: string): string | undefined {
  const path = join(dir, COMPARISON)
  const text = existsSync(path) ? onFile("read", path, () => readFileSync(path, "utf8")) : ""
  return text.slice(0, 100).includes(`"${FORMAT}"`) ? text : undefined
}

/** Undefined if the directory holds none. */
export function readComparison(dir: string): Comparison | undefined {
  const text = readText(dir)
  const refuse = (reason: string): DamagedError =>
    new DamagedError({
      message: `${quote(join(dir, COMPARISON), 400)} is damaged: ${reason}.`,
      remedy: "Run the compare command again with --force.",
    })
  try {
    return text === undefined ? undefined : decode(Comparison, JSON.parse(text), refuse)
  } catch (error) {
    throw error instanceof SyntaxError ? refuse("it is not JSON") : error
  }
}

/** The results of an earlier run that still hold. Throws if the directory is in other use. */
export function earlierResults(
  dir: string,
  wanted: Pick<Comparison, "graph" | "seed" | "pairs">,
  force: boolean,
): ReadonlyArray<Result> {
  const refuse = (what: string, cure: string | null = null): Occupied => new Occupied(dir, `holds ${what}`, cure)
  requireFolderName(dir)
  if (readText(dir) === undefined) {
    const names = existsSync(dir) ? onFile("read", dir, () => readdirSync(dir)) : []
    const foreign = names.find((name) => !LEFTOVER.test(name) && name !== "lost+found")
    if (names.includes(COMPARISON)) throw refuse(`a ${COMPARISON} that Hopwise did not write`)
    if (foreign !== undefined && !force) throw refuse(`other files, such as ${quote(foreign)}`, "compare beside them")
  }
  const earlier = force ? undefined : readComparison(dir)
  if (!earlier) return []
  if (earlier.graph.sha256 !== wanted.graph.sha256) throw refuse("a comparison on another graph", "replace it")
  if (earlier.seed !== wanted.seed) throw refuse(`a comparison with the seed ${quote(earlier.seed)}`, "replace it")
  return earlier.pairs === wanted.pairs ? earlier.results.filter(({ load }) => load !== undefined) : []
}
