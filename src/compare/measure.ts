import { basename, join } from "node:path"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { attempt } from "../base/attempt.js"
import { readIfValid } from "../base/decode.js"
import type { HopwiseError } from "../base/errors.js"
import type { StageTime } from "../pipeline/progress.js"
import { traffic } from "../query/bulk/traffic.js"
import { DEFAULT_PAIRS, type VerifyOptions, verify } from "../query/verify/verify.js"
import { RUN } from "../tables/file-names.js"
import { readManifest } from "../tables/manifest.js"
import { RecordReader } from "../tables/record-reader.js"
import type { Result } from "./comparison.js"

interface RunTimes {
  readonly seconds: number
  readonly stages: ReadonlyArray<StageTime>
}

const { Finite } = Schema
const RunTimes = Schema.Struct({
  seconds: Finite,
  stages: Schema.Array(Schema.Struct({ stage: Schema.String, seconds: Finite, shards: Finite, reused: Finite })),
})

/** No checksum covers run.json, and tables are whole without it. */
export const readRunTimes = (dir: string): RunTimes | undefined => readIfValid(join(dir, RUN), RunTimes)

export const measure = Effect.fnUntraced(function* (
  dir: string,
  options: VerifyOptions,
): Effect.fn.Return<Result, HopwiseError> {
  const { ok, stretch, histogram, maxHeaderBytes } = yield* verify(dir, options)
  const { scheme, params, addressing, stretchBound, entries, bytes, ...rest } = yield* attempt(() => readManifest(dir))
  const allSources = yield* attempt(() => {
    const reader = new RecordReader(dir, rest.tables, rest.nodes, rest.blockSize)
    try {
      return reader.column("stretchBound").every(Number.isFinite)
    } finally {
      reader.close()
    }
  })
  const { load = null, shortestLoad = null } = ok
    ? yield* traffic(dir, { ...options, pairs: options.pairs ?? DEFAULT_PAIRS })
    : {}
  const run = readRunTimes(dir)
  return {
    ...{ scheme, params, dir: basename(dir), addressing, stretchBound, allSources },
    ...{ ok, stretch: { mean: stretch.mean, max: stretch.max }, histogram, entries, bytes, maxHeaderBytes },
    ...{ load, shortestLoad },
    seconds: run?.seconds ?? null,
    resumed: run?.stages.some(({ reused }) => reused > 0) ?? false,
    unbeaten: false,
  }
})
