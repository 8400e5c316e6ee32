/**
 * One live build a directory.
 *
 * A lock file names its process. On the same machine that tells at once whether the holder lives. A holder elsewhere
 * (another host or container) shows life by touching the file every second. Taking over never removes a file: the
 * newcomer creates the next number in the series `lock.1`, `lock.2`, …, which only one process can do.
 */
import { readdirSync, readFileSync, readlinkSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs"
import { hostname } from "node:os"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { LockedError, quote } from "../base/errors.js"
import { errorCode, fileError } from "../base/files.js"
import { WORK } from "../tables/file-names.js"

const HEARTBEAT_MS = 1000
/** A holder elsewhere that is silent for this long is dead. */
const SILENCE_MS = 15_000
/** A lock file is created, then written. One that stays unreadable for this long belongs to nobody. */
const UNWRITTEN_MS = 500

interface Holder {
  readonly pid: number
  readonly host: string
  /** Within which process numbers mean the same: the host, its boot and the process namespace. */
  readonly place: string
  /** Tells the process from a later one with its number. */
  readonly started?: string | undefined
}

interface Claim {
  readonly number: number
  readonly holder?: Holder | undefined
  readonly touched: number
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

const thisPlace = (): string =>
  [
    hostname(),
    orNothing(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()),
    orNothing(() => readlinkSync("/proc/self/ns/pid")),
  ].join(" ")

/** A process's state and start time, on Linux. */
function processFacts(pid: number): { state: string; started: string } | undefined {
  const fields = orNothing(() => readFileSync(`/proc/${pid}/stat`, "utf8"))
    ?.replace(/^.*\) /s, "")
    .split(" ")
  return fields && { state: fields[0], started: fields[19] }
}

function isRunning({ pid, started }: Holder): boolean {
  const facts = processFacts(pid)
  if (facts) return facts.state !== "Z" && facts.started === started
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) === "EPERM"
  }
}

const lockPath = (dir: string, number: number): string => join(dir, WORK, `lock.${number}`)

function latestClaim(dir: string): Claim {
  const names = orNothing(() => readdirSync(join(dir, WORK))) ?? []
  const number = Math.max(0, ...names.map((name) => Number(/^lock\.(\d+)$/.exec(name)?.[1] ?? 0)))
  return {
    number,
    holder: orNothing(() => JSON.parse(readFileSync(lockPath(dir, number), "utf8")) ?? undefined),
    touched: orNothing(() => statSync(lockPath(dir, number)).mtimeMs) ?? 0,
  }
}

function seemsAlive({ holder, touched }: Claim): boolean {
  if (holder?.place === thisPlace()) return isRunning(holder)
  return Math.abs(Date.now() - touched) < (holder ? SILENCE_MS : UNWRITTEN_MS)
}

export const isLocked = (dir: string): boolean => seemsAlive(latestClaim(dir))

/** Takes the lock, and returns the function that gives it back. The work folder must exist. */
export async function takeLock(dir: string, signal?: AbortSignal): Promise<() => void> {
  let seen = latestClaim(dir)
  for (;;) {
    const claim = latestClaim(dir)
    if (!seemsAlive(claim)) {
      const release = create(lockPath(dir, claim.number + 1))
      if (release) return release
    } else if (claim.holder && (claim.holder.place === thisPlace() || claim.touched !== seen.touched)) {
      throw new LockedError({
        message: `Another build (process ${claim.holder.pid} on ${quote(String(claim.holder.host))}) is writing to ${quote(dir, 400)}.`,
        remedy: "Wait for it, stop it, or choose another --out.",
      })
    }
    seen = claim
    await sleep(50, undefined, { signal })
  }
}

function create(path: string): (() => void) | undefined {
  const holder: Holder = {
    pid: process.pid,
    host: hostname(),
    place: thisPlace(),
    started: processFacts(process.pid)?.started,
  }
  try {
    writeFileSync(path, JSON.stringify(holder), { flag: "wx" })
  } catch (error) {
    if (errorCode(error) === "EEXIST") return undefined
    throw fileError(error, "write", path)
  }
  const heartbeat = setInterval(() => orNothing(() => utimesSync(path, new Date(), new Date())), HEARTBEAT_MS).unref()
  return () => {
    clearInterval(heartbeat)
    orNothing(() => rmSync(path))
  }
}
