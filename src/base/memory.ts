/** Measuring memory, giving it back, and naming amounts of it. */
import { totalmem } from "node:os"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { quote, UsageError } from "./errors.js"

/** What the whole process holds, all threads included. */
export const residentBytes = (): number => process.memoryUsage.rss()

let collector: (() => void) | undefined

/** Frees this thread's dead arrays now. The engine would wait, because they take little room in its own heap. */
export function collectGarbage(): void {
  if (!collector) {
    setFlagsFromString("--expose-gc")
    collector = runInNewContext("gc") as () => void
  }
  collector()
  // The arrays that one collection finds dead are freed in the background; the next one waits for that.
  collector()
}

/** Three quarters of the machine's memory, or of its container's limit. */
export const defaultBudget = (): number =>
  Math.floor(0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity))

/** A budget in bytes, from a number of bytes or from text such as "768MB", "1.5 GiB" or "2G". */
export function budgetOf(size: string | number | undefined): number {
  if (size === undefined) return defaultBudget()
  const [, amount, prefix = "", suffix = ""] = /^(\d+\.?\d*|\.\d+) ?(?:([kmgt])(i?b?)|b)?$/i.exec(String(size)) ?? []
  const unit = suffix.toLowerCase() === "b" ? 1000 : 1024
  const bytes = Math.floor(Number(amount) * unit ** (prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0))
  if (bytes > 0 && Number.isSafeInteger(bytes)) return bytes
  throw new UsageError({
    message: `The memory budget ${quote(String(size))} is not a size.`,
    remedy: "Give an amount and a unit, such as 768MB or 2GB.",
  })
}

/** 1234567 as "1.23 MB". */
export function describeBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3))
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, rounded)) / 3))
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${["bytes", "kB", "MB", "GB", "TB", "PB"][power]}`
}
