/** Long work on the main thread must stop now and then, or the process hears no signal. */

const PAUSE_EVERY_MS = 100

/** Lets the event loop turn, and throws if the work was aborted. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  await new Promise(setImmediate)
  signal?.throwIfAborted()
}

/** For loops of short steps: a function to await after each, which pauses only when it is time to. */
export function pacer(signal: AbortSignal | undefined): () => Promise<void> | undefined {
  let next = 0
  return () => {
    if (performance.now() < next) return undefined
    next = performance.now() + PAUSE_EVERY_MS
    return pause(signal)
  }
}
