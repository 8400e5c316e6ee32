import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { printable, UsageError } from "../base/errors.js"
import { worker } from "../library/functions.js"
import type { WorkerEvent } from "../workers/queue/worker.js"
import { json, memory, queue, queueFromEnvironment, workers } from "./flags/common.js"
import { warn } from "./terminal/output.js"

export const workerCommand = Command.make(
  "worker",
  { queue, workers, memory, json },
  Effect.fnUntraced(function* ({ queue = queueFromEnvironment(), json, ...limits }) {
    if (!queue) {
      const remedy = "Run `hopwise worker --queue redis://host:port`, or set HOPWISE_QUEUE."
      return yield* Effect.fail(new UsageError({ message: "No queue was given.", remedy }))
    }
    return yield* worker({ queue, ...limits, onEvent: json ? lines : log() })
  }),
).pipe(
  Command.withDescription("Run the shards of builds that use a queue, until stopped."),
  Command.withExamples([{ command: "hopwise worker --queue redis://localhost:6379" }]),
)

function lines(event: WorkerEvent): void {
  if (event._tag === "Warning") warn(event.message)
  else process.stdout.write(`${JSON.stringify(event)}\n`)
}

/** A line for each stage that the worker has a part in. */
function log(): (event: WorkerEvent) => void {
  let dir = ""
  const stages = new Set<string>()
  return (event) => {
    if (event._tag === "Warning") warn(event.message)
    if (event._tag === "Ready")
      console.error(`Waiting for shards from ${event.queue}, to run ${event.workers} at a time.`)
    if (event._tag !== "ShardFinished") return
    if (event.dir !== dir) stages.clear()
    if (!stages.has(event.stage)) console.error(printable(`${event.dir}: ${event.stage}`))
    dir = event.dir
    stages.add(event.stage)
  }
}
