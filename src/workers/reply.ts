import { EnvironmentError, type ErrorRecord, errorToRecord, isHopwiseError } from "../base/errors.js"

/** A worker's answer. Typed errors travel as data, because classes don't survive the crossing. */
export type Reply<T> = { readonly value: T } | { readonly error: ErrorRecord }

export async function reply<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await work() }
  } catch (error) {
    if (isHopwiseError(error)) return { error: errorToRecord(error) }
    if (error instanceof RangeError && /allocat/i.test(error.message)) return { error: errorToRecord(outOfMemory()) }
    throw error
  }
}

export const outOfMemory = (): EnvironmentError =>
  new EnvironmentError({
    message: "A worker ran out of memory.",
    remedy: "Run the same command again with more --memory or fewer --workers; finished shards are kept.",
  })
