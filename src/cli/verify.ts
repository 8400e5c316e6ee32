import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { number } from "../base/format.js"
import { verify } from "../library/functions.js"
import type { Verification } from "../query/verify/verify.js"
import { dir, json, optional, pairs, progress, seed, workers } from "./flags/common.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const verifyCommand = Command.make(
  "verify",
  { dir, pairs: optional(pairs, "How many packets to send (default: 5000)."), seed, workers, progress, json },
  Effect.fnUntraced(function* ({ dir, progress, json, ...options }) {
    const verification = yield* verify(dir, { ...options, onProgress: progressView(progress) })
    yield* print(json, verification, describe)
    if (!verification.ok) process.exitCode = 1
  }),
).pipe(
  Command.withDescription("Check the checksums, then forward packets through the stored tables."),
  Command.withExamples([{ command: "hopwise verify tables --pairs 20000" }]),
)

const measured = ({ mean, max }: Pick<Verification["stretch"], "mean" | "max">): string =>
  `mean ${number(mean, 3)}, worst ${number(max, 3)}`

const describe = ({
  ok,
  files,
  pairs,
  delivered,
  stretch,
  roundTripStretch,
  stretchBound,
  maxHeaderBytes,
  failed,
  failures,
}: Verification): string[] => [
  `${number(files)} files match their checksums; ${number(delivered)} of ${number(pairs)} packets arrived.`,
  ...(roundTripStretch ? [`  one-way stretch: ${measured(stretch)}`] : []),
  `  ${roundTripStretch ? "round-trip " : ""}stretch: ${measured(roundTripStretch ?? stretch)}, promised ${number(stretchBound, 4)}`,
  `  largest header: ${maxHeaderBytes} bytes`,
  ...failures.map(({ from, to, problem }) => `  ${from} → ${to}: ${problem}`),
  ok
    ? pairs > 0
      ? "The tables keep their promise."
      : "No route was tried."
    : `The promise is broken for ${number(failed)} pairs.`,
]
