import * as Command from "effect/cli/Command"
import { schemeLabel } from "../base/format.js"
import { describeRange } from "../schemes/parameters.js"
import { DEFAULT_SCHEME, schemes } from "../schemes/registry.js"
import { json } from "./flags/common.js"
import { print } from "./terminal/output.js"

const listing = schemes.map(({ id, summary, promise, tableSize, addressing, parameters, distances, directed }) => ({
  id,
  summary,
  stretch: promise,
  tableSize,
  addressing,
  distances: distances !== undefined,
  directed: directed ?? null,
  parameters,
}))

export const schemesCommand = Command.make("schemes", { json }, ({ json }) =>
  print(json, { default: DEFAULT_SCHEME, schemes: listing }, () => listing.flatMap(describe).slice(0, -1)),
).pipe(Command.withDescription("List the schemes, their promises and their parameters."))

const describe = ({
  id,
  summary,
  stretch,
  tableSize,
  addressing,
  directed,
  parameters,
}: (typeof listing)[number]): string[] => [
  `${id}: ${summary}`,
  `  stretch ${stretch}; table ${tableSize}; addressed by ${addressing}${directed ? `; ${schemeLabel("takes --directed", directed)}` : ""}`,
  ...Object.entries(parameters).map(
    ([key, parameter]) =>
      `  ${key}${parameter.default === undefined ? "" : `=${parameter.default}`} (${describeRange(parameter)}): ${parameter.about}`,
  ),
  "",
]
