import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { diff } from "../library/functions.js"
import { argument, json, progress, workers } from "./flags/common.js"
import { describeChanges } from "./terminal/changes-text.js"
import { print } from "./terminal/output.js"
import { progressView } from "./terminal/progress-view.js"

export const diffCommand = Command.make(
  "diff",
  { old: argument("old", "The earlier build."), current: argument("new", "The later build."), workers, progress, json },
  Effect.fnUntraced(function* ({ old, current, workers, progress, json }) {
    const changes = yield* diff(old, current, { workers, onProgress: progressView(progress) })
    yield* print(json, changes, () => [`From ${old} to ${current}:`, ...describeChanges(changes, changes)])
  }),
).pipe(
  Command.withDescription("Count the nodes, links, addresses, tables and entries that differ between two builds."),
  Command.withExamples([{ command: "hopwise diff tables tomorrow" }]),
)
