/** Measuring memory, giving it back, and budgeting it. */
import { quote, UsageError } from "./errors.js"
import { usableMemory } from "./machine.js"
import { parseSize } from "./size.js"

/** What the whole process holds, all threads included. */
export const residentBytes = (): number => process.memoryUsage.rss()

/** Loaded on demand: most builds have memory to spare, and every thread would pay for it at its start. */
const engine = (): typeof import("node:v8") => process.getBuiltinModule("node:v8")

/** This thread's objects and arrays, dead or alive. */
export function heldBytes(): number {
  const heap = engine().getHeapStatistics()
  return heap.used_heap_size + heap.external_memory
}

let collector: (() => void) | undefined

/** Frees this thread's dead arrays now. The engine would wait, because they take little room in its own heap. */
export function collectGarbage(): void {
  if (!collector) {
    engine().setFlagsFromString("--expose-gc")
    collector = process.getBuiltinModule("node:vm").runInNewContext("gc") as () => void
  }
  collector()
  // The arrays that one collection finds dead are freed in the background; the next one waits for that.
  collector()
}

/** Three quarters of the machine's memory, or of its container's limit. */
export const defaultBudget = (): number => Math.floor(0.75 * usableMemory())

/** A budget in bytes, from a number of bytes or from text such as "768MB", "1.5 GiB" or "2G". */
export function budgetOf(size: string | number | undefined): number {
  if (size === undefined) return defaultBudget()
  const bytes = parseSize(String(size))
  if (bytes > 0 && Number.isSafeInteger(bytes)) return bytes
  throw new UsageError({
    message: `The memory budget ${quote(String(size))} is not a size.`,
    remedy: "Give an amount and a unit, such as 768MB or 2GB.",
  })
}
