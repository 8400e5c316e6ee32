import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import { build } from "./functions.js"
import type { BuildOptions, BuildSummary, HopwiseError, ProgressEvent } from "./types.js"

/** A build's progress, or at its end the summary. */
export type BuildEvent = ProgressEvent | { readonly _tag: "Finished"; readonly summary: BuildSummary }

/** A build as a stream of its events, which ends with the summary. Ending the stream early interrupts it. */
export const buildEvents = <Id extends string = "thorup-zwick">(
  options: Omit<BuildOptions<Id>, "onProgress">,
): Stream.Stream<BuildEvent, HopwiseError> =>
  Stream.callback<BuildEvent, HopwiseError>((queue) =>
    build<Id>({ ...options, onProgress: (event) => Queue.offerUnsafe(queue, event) }).pipe(
      Effect.flatMap((summary) => Queue.offer(queue, { _tag: "Finished", summary })),
      Effect.matchCauseEffect({
        onFailure: (cause) => Queue.failCause(queue, cause),
        onSuccess: () => Queue.end(queue),
      }),
      Effect.forkScoped,
    ),
  )
