/**
 * One live build a directory.
 *
 * A lock file names its process. On the same Linux machine that tells at once whether the holder lives. Anywhere else
 * (another host, container or system) the holder shows life by touching the file every second. A newcomer that finds no live claim
 * creates the next file in the series `lock.1`, `lock.2`, …, looks again, and withdraws if another is alive by then.
 */
import { lstatSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { hostname } from "node:os"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { LockedError, quote } from "../../base/errors.js"
import { errorCode, fileError, makeFolders, readStoredText } from "../../base/files.js"
import { isRunning, keepTouching, orNothing, startOf, thisPlace } from "../../base/presence.js"
import { LOCK_FILE, WORK } from "../../tables/file-names.js"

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

const lockPath = (dir: string, number: number): string => join(dir, WORK, `lock.${number}`)

function readClaims(dir: string): Claim[] {
  const names = orNothing(() => readdirSync(join(dir, WORK))) ?? []
  return names.flatMap((name) => {
    const number = Number(LOCK_FILE.exec(name)?.[1] ?? 0)
    const touched = number > 0 ? orNothing(() => lstatSync(lockPath(dir, number)).mtimeMs) : undefined
    return touched === undefined ? [] : [{ number, touched, holder: readHolder(lockPath(dir, number)) }]
  })
}

function readHolder(path: string): Holder | undefined {
  const holder = orNothing(() => JSON.parse(readStoredText(path)))
  return Number.isInteger(holder?.pid) ? holder : undefined
}

function seemsAlive({ holder, touched }: Claim): boolean {
  const running = holder?.place === thisPlace() ? isRunning(holder) : undefined
  return running ?? Math.abs(Date.now() - touched) < (holder ? SILENCE_MS : UNWRITTEN_MS)
}

export const isLocked = (dir: string): boolean => readClaims(dir).some(seemsAlive)

export interface Lock {
  /** Throws if another build took over, as it may from one on another host that was suspended. */
  assertHeld(): void
  release(): void
}

export async function takeLock(dir: string, signal?: AbortSignal): Promise<Lock> {
  for (let before: Claim | undefined; ; await sleep(20 + 60 * Math.random(), undefined, { signal })) {
    const claims = readClaims(dir)
    const live = claims.find(seemsAlive)
    const lock = live ? undefined : tryClaim(dir, 1 + Math.max(0, ...claims.map(({ number }) => number)))
    if (lock) return lock
    // A claim counts once it has been seen twice: a rival's that is about to be withdrawn does not.
    if (live?.holder && live.number === before?.number) {
      if (live.holder.place === thisPlace() || live.touched !== before.touched) throw lockedBy(live.holder, dir)
    }
    before = live
  }
}

const lockedBy = ({ pid, host }: Holder, dir: string): LockedError =>
  new LockedError({
    message: `Another run (process ${pid} on ${quote(String(host))}) is writing to ${quote(dir, 400)}.`,
    remedy: "Wait for it, stop it, or choose another --out.",
  })

function tryClaim(dir: string, number: number): Lock | undefined {
  const path = lockPath(dir, number)
  const holder = { pid: process.pid, host: hostname(), place: thisPlace(), started: startOf(process.pid) }
  const remove = (claim: number): void => orNothing(() => rmSync(lockPath(dir, claim)))
  try {
    writeFileSync(path, JSON.stringify(holder), { flag: "wx" })
  } catch (error) {
    if (errorCode(error) === "EEXIST") return undefined
    if (errorCode(error) !== "ENOENT") {
      // A full disk lets the file be created and leaves it empty.
      remove(number)
      throw fileError(error, "write", path)
    }
    // The build before has just finished, and removed the folder.
    makeFolders(join(dir, WORK))
    return undefined
  }
  const others = readClaims(dir).filter((claim) => claim.number !== number)
  if (others.some(seemsAlive)) {
    remove(number)
    return undefined
  }
  for (const dead of others) remove(dead.number)

  const held = (): boolean => JSON.stringify(readHolder(path)) === JSON.stringify(holder)
  const stopHeartbeat = keepTouching(path)
  return {
    assertHeld() {
      if (held()) return
      throw new LockedError({
        message: `This build lost its lock on ${quote(dir, 400)}: another took over, or the directory was removed.`,
        remedy: "Run the same command again.",
      })
    },
    release() {
      stopHeartbeat()
      if (held()) remove(number)
    },
  }
}
