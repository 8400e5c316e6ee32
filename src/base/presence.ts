/** Whether the process that left a lock or a folder is still at work. */
import { readlinkSync, utimesSync } from "node:fs"
import { hostname } from "node:os"
import { errorCode } from "./files.js"
import { systemFile } from "./machine.js"

const HEARTBEAT_MS = 1000

export function orNothing<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** Within which process numbers mean the same: the host, its boot and the process namespace. */
export const thisPlace = (): string =>
  [
    hostname(),
    systemFile("/proc/sys/kernel/random/boot_id").trim(),
    orNothing(() => readlinkSync("/proc/self/ns/pid")),
  ].join(" ")

const statusOf = (pid: number): string[] =>
  systemFile(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, "")
    .split(" ")

/** On Linux, what tells a process from a later one with its number. */
export const startOf = (pid: number): string | undefined => statusOf(pid)[19]

/** Of a process in this place. Undefined if some process has its number, and the system can't tell which. */
export function isRunning({
  pid,
  started,
}: {
  readonly pid: number
  readonly started?: string | undefined
}): boolean | undefined {
  const { 0: state, 19: start } = statusOf(pid)
  if (start !== undefined && (state === "Z" || started !== undefined)) return state !== "Z" && start === started
  try {
    return pid > 0 && process.kill(pid, 0) ? undefined : false
  } catch (error) {
    return errorCode(error) === "EPERM" ? undefined : false
  }
}

/** Shows life to those who can't see this process, until the function that it returns is called. */
export function keepTouching(path: string): () => void {
  const heartbeat = setInterval(() => orNothing(() => utimesSync(path, new Date(), new Date())), HEARTBEAT_MS).unref()
  return () => clearInterval(heartbeat)
}
