/** What a comparison can be told. */
import * as Schema from "effect/Schema"
import { quote, UsageError } from "../base/errors.js"
import { budgetOf } from "../base/memory.js"
import { parseSize } from "../base/size.js"
import { checkOptions, MachineOptions, ReadOptions, Seed, TextOrNumber, Toggle } from "../builder/options.js"
import type { GraphOptions } from "../builder/read-graph.js"
import type { SchemeId, Suggesting } from "../builder/scheme-choice.js"
import { PairCount } from "../query/verify/verify.js"
import type { Limits } from "./comparison.js"

/** Which schemes to compare, and the limits within which to recommend one. */
export interface CompareOptions extends GraphOptions {
  /** The directory for the builds; by default compare-<graph>-<digest>. */
  readonly out?: string | undefined
  /** Such as "cowen" or "thorup-zwick:k=3". By default, all that suit the graph. */
  readonly schemes?: ReadonlyArray<Suggesting<SchemeId>> | undefined
  /** Recommends the smallest tables that promise this stretch. */
  readonly maxStretch?: number | undefined
  /** Recommends the smallest tables with this measured mean stretch. */
  readonly maxMeanStretch?: number | undefined
  /** Recommends tables of which the largest fits in so many bytes, or in a size such as "4k". */
  readonly maxTableBytes?: number | string | undefined
  /** Recommends tables of which the largest has at most so many entries. */
  readonly maxEntries?: number | undefined
  /** Recommends a scheme that routes on names alone. */
  readonly nameIndependent?: boolean | undefined
  /** How many packets to send through each build; by default 5000. */
  readonly pairs?: number | "all" | undefined
  /** The same seed gives the same builds. */
  readonly seed?: string | number | undefined
  /** Worker threads; by default one a core. */
  readonly workers?: number | undefined
  /** The budget of the whole process: bytes, or a size such as "2GB". */
  readonly memory?: string | number | undefined
  /** Replaces another comparison in the directory. */
  readonly force?: boolean | undefined
}

const { optional } = Schema
const AtLeastOne = optional(Schema.Finite.check(Schema.isGreaterThanOrEqualTo(1)))

const FIELDS = {
  ...ReadOptions,
  ...MachineOptions,
  out: optional(Schema.NonEmptyString),
  schemes: optional(Schema.Array(Schema.String)),
  maxStretch: AtLeastOne,
  maxMeanStretch: AtLeastOne,
  maxTableBytes: optional(TextOrNumber),
  maxEntries: AtLeastOne,
  nameIndependent: Toggle,
  pairs: optional(PairCount),
  seed: Seed,
  force: Toggle,
}

/** Checks all the options, the builds' too, since a build's refusal is later taken to be about its scheme. */
export function limitsOf(options: CompareOptions): Limits {
  checkOptions("compare", FIELDS, options)
  budgetOf(options.memory)
  const { maxStretch = null, nameIndependent = false, maxEntries = null, maxMeanStretch = null } = options
  return { maxStretch, maxTableBytes: bytesOf(options.maxTableBytes), nameIndependent, maxEntries, maxMeanStretch }
}

function bytesOf(size: CompareOptions["maxTableBytes"]): number | null {
  if (size === undefined) return null
  const bytes = parseSize(String(size))
  if (Number.isFinite(bytes)) return bytes
  throw new UsageError({
    message: `maxTableBytes can't be ${quote(String(size))}.`,
    remedy: "Give a size such as 512 or 4k.",
  })
}
