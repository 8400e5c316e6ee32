import { spawnSync } from "node:child_process"
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { isLocked, takeLock } from "#pipeline/directory/lock.js"
import { readStatus } from "#pipeline/directory/status.js"
import { buildInline } from "../../support/builds.js"
import { grid } from "../../support/plans.js"
import { scratch } from "../../support/scratch.js"

const lockFile = (dir, number) => join(dir, ".hopwise-work", `lock.${number}`)

/** A directory with a lock file that is this process's own but for `changes`, last touched `age` seconds ago. */
async function lockedAs(changes, age = 0) {
  const dir = scratch()
  const lock = await takeLock(dir)
  const holder = JSON.parse(readFileSync(lockFile(dir, 1), "utf8"))
  lock.release()
  writeFileSync(lockFile(dir, 1), changes ? JSON.stringify({ ...holder, ...changes }) : "")
  utimesSync(lockFile(dir, 1), Date.now() / 1000 - age, Date.now() / 1000 - age)
  return dir
}

test("a second build is refused while the first lives, even with --force", async () => {
  const out = scratch()
  const lock = await takeLock(out)
  expect(readStatus(out).state).toBe("running")
  await expect(buildInline(grid, { out, force: true })).rejects.toMatchObject({ _tag: "LockedError", exitCode: 3 })
  lock.assertHeld()
  lock.release()
  await buildInline(grid, { out })
  expect(isLocked(out)).toBe(false)
})

test.each([
  ["a process that has ended", () => lockedAs({ pid: spawnSync("true").pid })],
  ["a silent host", () => lockedAs({ place: "elsewhere" }, 60)],
  ["a process that died before it wrote its name", () => lockedAs(undefined)],
])("the lock of %s is taken over", async (_, prepare) => {
  const dir = await prepare()
  const lock = await takeLock(dir)
  expect(readdirSync(join(dir, ".hopwise-work"))).toEqual(["lock.2"])
  lock.release()
})

test.runIf(process.platform === "linux")("a later process with the holder's number is not the holder", async () => {
  expect(isLocked(await lockedAs({}))).toBe(true)
  expect(isLocked(await lockedAs({ started: "1" }))).toBe(false)
})

test("a holder on another host is alive while it touches its lock", async () => {
  const dir = await lockedAs({ place: "elsewhere", host: "far" })
  const heartbeat = setInterval(() => utimesSync(lockFile(dir, 1), new Date(), new Date()), 20)
  onTestFinished(() => clearInterval(heartbeat))
  await expect(takeLock(dir)).rejects.toThrow('on "far"')
})

test("a live lock counts although a dead one has a higher number", async () => {
  const dir = await lockedAs({})
  writeFileSync(lockFile(dir, 7), "")
  utimesSync(lockFile(dir, 7), 0, 0)
  await expect(takeLock(dir)).rejects.toMatchObject({ _tag: "LockedError" })
})

test("a build that has lost its lock publishes nothing, and leaves the new holder's alone", async () => {
  const out = scratch()
  const report = ({ _tag, stage }) => {
    if (_tag !== "StageFinished" || stage !== "tables") return
    writeFileSync(lockFile(out, 1), '{"pid":1}')
  }
  await expect(buildInline(grid, { out, report })).rejects.toThrow("lost its lock")
  expect(readdirSync(out)).not.toContain("manifest.json")
  expect(readFileSync(lockFile(out, 1), "utf8")).toBe('{"pid":1}')
})
