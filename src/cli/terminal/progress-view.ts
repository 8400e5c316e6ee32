/** Progress on standard error: a bar a stage on a terminal, a plain line now and then in a log, or JSON Lines. */

import { duration } from "../../base/format.js"
import type { ProgressEvent, ProgressListener } from "../../pipeline/progress.js"
import { warn } from "./output.js"

const REDRAW_MS = 100
const LOG_EVERY_MS = 10_000
const BAR_WIDTH = 24

export type ProgressMode = "auto" | "bar" | "log" | "jsonl" | "none"

export function progressView(mode: ProgressMode): ProgressListener {
  if (mode === "jsonl") return (event) => void process.stderr.write(`${JSON.stringify(event)}\n`)
  if (mode === "none") return (event) => (event._tag === "Warning" ? warn(event.message) : undefined)
  const terminal = process.stderr.isTTY && process.env.TERM !== "dumb"
  return mode === "bar" || (mode === "auto" && terminal) ? bars() : log()
}

interface Running {
  readonly started: number
  share?: number | undefined
  secondsLeft?: number | undefined
}

/** Keeps the running stages up to date with an event. */
function track(running: Map<string, Running>, event: ProgressEvent): void {
  if (event._tag === "StageStarted") running.set(event.stage, { started: performance.now() })
  if (event._tag === "StageFinished") running.delete(event.stage)
  if (event._tag !== "StageAdvanced" || !event.total) return
  const stage = running.get(event.stage)
  if (!stage) return
  // Reused shards took no time, so they say nothing about the pace.
  const computed = event.done - event.reused
  const seconds = (performance.now() - stage.started) / 1000
  stage.share = Math.min(1, event.done / event.total)
  stage.secondsLeft = computed > 0 ? (seconds * Math.max(0, event.total - event.done)) / computed : undefined
}

const advance = ({ share, secondsLeft }: Running): string =>
  share === undefined
    ? "running"
    : `${Math.floor(100 * share)}%${secondsLeft === undefined ? "" : `, ${duration(secondsLeft)} left`}`

const outcome = ({ seconds, shards, reused }: ProgressEvent & { _tag: "StageFinished" }): string =>
  reused === shards && shards > 0
    ? "resumed"
    : `${duration(seconds)}${reused > 0 ? ` (${reused} of ${shards} shards resumed)` : ""}`

function log(): ProgressListener {
  const running = new Map<string, Running>()
  let lastLine = performance.now()
  const line = (text: string): void => {
    lastLine = performance.now()
    process.stderr.write(`${text}\n`)
  }
  return (event) => {
    track(running, event)
    if (event._tag === "Warning") warn(event.message)
    if (event._tag === "StageFinished") line(`${event.stage}: ${outcome(event)}`)
    if (event._tag === "StageAdvanced" && performance.now() - lastLine > LOG_EVERY_MS) {
      for (const [name, stage] of running) line(`${name}: ${advance(stage)}`)
    }
  }
}

function bars(): ProgressListener {
  const running = new Map<string, Running>()
  let liveLines = 0
  let lastDraw = 0
  const bar = (name: string, share: number, text: string): string => {
    const filled = Math.round(share * BAR_WIDTH)
    const line = `${name.padEnd(22)} ${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${text}`
    // A line that wrapped could not be erased.
    return `${line.slice(0, (process.stderr.columns || 80) - 1)}\n`
  }
  return (event) => {
    track(running, event)
    if (event._tag === "StageAdvanced" && performance.now() - lastDraw < REDRAW_MS) return
    lastDraw = performance.now()
    if (liveLines > 0) process.stderr.write(`\x1b[${liveLines}F\x1b[J`)
    if (event._tag === "Warning") warn(event.message)
    const finished = event._tag === "StageFinished" ? bar(event.stage, 1, outcome(event)) : ""
    const live = [...running].slice(0, 12).map(([name, stage]) => bar(name, stage.share ?? 0, advance(stage)))
    process.stderr.write(finished + live.join(""))
    liveLines = live.length
  }
}
