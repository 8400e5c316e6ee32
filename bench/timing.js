// What the benchmarks share: timing a whole process, and medians.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { text } from "node:stream/consumers"
import { fileURLToPath } from "node:url"

const bin = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url))

/** Makes the process write its peak memory, threads included, to descriptor 3 as it exits. */
const PEAK_HOOK = `data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,String(process.resourceUsage().maxRSS)))`

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export const round = (value, digits = 2) => Number(value.toFixed(digits))

/** Runs a process to its end, or kills it after `killAfter` seconds. */
export async function timed(command, args, { killAfter, ...options } = {}) {
  const start = performance.now()
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe", "pipe"], ...options })
  const timer = killAfter && setTimeout(() => child.kill("SIGKILL"), 1000 * killAfter)
  const [[code], stdout, stderr, peak] = await Promise.all([
    once(child, "exit"),
    ...child.stdio.slice(1).map((stream) => text(stream)),
  ])
  clearTimeout(timer)
  if (code) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`)
  return { seconds: (performance.now() - start) / 1000, stdout, megabytes: Number(peak) / 1024 }
}

export const hopwise = (args, options) => timed(process.execPath, ["--import", PEAK_HOOK, bin, ...args], options)
