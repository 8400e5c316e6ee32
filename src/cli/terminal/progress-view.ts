/** Progress on standard error: a bar a stage on a terminal, a plain line now and then in a log, or JSON Lines. */

import { duration } from "../../base/format.js"
import type { ProgressEvent, ProgressListener } from "../../pipeline/progress.js"
import { warn } from "./output.js"
import { Pace } from "./pace.js"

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
  readonly pace: Pace
  last?: ProgressEvent & { _tag: "StageAdvanced" }
}

/** Keeps the running stages up to date with an event. */
function track(running: Map<string, Running>, event: ProgressEvent): void {
  if (event._tag === "Warning") return
  for (const [name, { pace }] of running) if (name !== event.stage) pace.forget()
  if (event._tag === "StageStarted") running.set(event.stage, { started: performance.now(), pace: new Pace() })
  if (event._tag === "StageFinished") running.delete(event.stage)
  const stage = running.get(event.stage)
  if (event._tag !== "StageAdvanced" || !stage) return
  if (event.reused > (stage.last?.reused ?? 0)) stage.pace.forget()
  stage.pace.advance(performance.now(), event.done)
  stage.last = event
}

const shareOf = ({ last }: Running): number => (last?.total ? Math.min(1, last.done / last.total) : 0)

function advance(stage: Running): string {
  const { started, pace, last } = stage
  if (!last?.total) return `running for ${duration((performance.now() - started) / 1000)}`
  const left = pace.secondsLeft(performance.now(), last.total)
  return `${Math.floor(100 * shareOf(stage))}%${left ? `, ${duration(left)} left` : ""}`
}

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
    const live = [...running].slice(0, 12).map(([name, stage]) => bar(name, shareOf(stage), advance(stage)))
    process.stderr.write(finished + live.join(""))
    liveLines = live.length
  }
}
