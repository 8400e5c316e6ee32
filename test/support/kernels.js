import { onTestFinished } from "vitest"
import { kernelLimits } from "#metric/search/kernel.js"

/** For the rest of a test, this thread's kernels treat small graphs as they do very large ones. */
export function lowerKernelLimits(lower) {
  const usual = { ...kernelLimits }
  Object.assign(kernelLimits, lower)
  onTestFinished(() => void Object.assign(kernelLimits, usual))
}
