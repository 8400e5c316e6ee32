import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { schemeLabel } from "../base/format.js"
import { schemes } from "../library/functions.js"
import type { SchemeInfo } from "../library/types.js"
import { describeRange } from "../schemes/parameters.js"
import { json } from "./flags/common.js"
import { print } from "./terminal/output.js"

export const schemesCommand = Command.make("schemes", { json }, ({ json }) =>
  Effect.flatMap(schemes(), (list) => print(json, list, () => list.schemes.flatMap(describe).slice(0, -1))),
).pipe(
  Command.withDescription("List the schemes, their promises and their parameters."),
  Command.withExamples([{ command: "hopwise schemes --json" }]),
)

const describe = ({ id, summary, stretch, tableSize, addressing, directed, parameters }: SchemeInfo): string[] => [
  `${id}: ${summary}`,
  `  stretch ${stretch}; table ${tableSize}; addressed by ${addressing}${directed ? `; ${schemeLabel("takes --directed", directed)}` : ""}`,
  ...Object.entries(parameters).map(
    ([key, parameter]) =>
      `  ${key}${parameter.default === undefined ? "" : `=${parameter.default}`} (${describeRange(parameter)}): ${parameter.about}`,
  ),
  "",
]
