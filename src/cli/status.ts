import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import { graphSize, number, schemeLabel } from "../base/format.js"
import type { Status } from "../pipeline/directory/status.js"
import { dir, json } from "./flags/common.js"
import { columns, print } from "./terminal/output.js"

export const statusCommand = Command.make(
  "status",
  { dir, json },
  Effect.fnUntraced(function* ({ dir, json }) {
    const status = yield* attemptAsync(async () => (await import("../pipeline/directory/status.js")).readStatus(dir))
    yield* print(json, status, describe)
  }),
).pipe(
  Command.withDescription("Show how far the build in a directory is."),
  Command.withExamples([{ command: "hopwise status tables" }]),
)

function describe({
  state,
  readable,
  scheme,
  params = {},
  directed,
  nodes = 0,
  edges = 0,
  entries,
  bytes,
  stages,
}: Status): string[] {
  const what = scheme
    ? `${schemeLabel(scheme, params)} for ${graphSize({ nodes, edges, directed })}`
    : "the graph is not loaded yet"
  return [
    `${state}: ${what}`,
    ...(entries && bytes
      ? [`  ${number(entries.mean)} entries and ${number(bytes.mean)} bytes a node on average`]
      : []),
    ...columns(
      stages.map(({ stage, done, shards }) => [stage, `${done} of ${shards} shards`]),
      "  ",
    ),
    ...(readable && state !== "complete" ? ["The earlier tables stay readable until this build is complete."] : []),
    ...(state === "interrupted" ? ["Run the same build command again to resume."] : []),
  ]
}
