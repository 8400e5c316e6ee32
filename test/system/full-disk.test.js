import { execFileSync } from "node:child_process"
import { readdirSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, onTestFinished, test } from "vitest"
import { readStatus } from "#pipeline/directory/status.js"
import { build, estimate } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { gridEdges } from "../support/graphs.js"
import { scratch, snapshot } from "../support/scratch.js"

const canMount = process.platform === "linux" && process.getuid() === 0

/** A small file system of this test's own. */
function smallDisk(size) {
  const dir = scratch()
  execFileSync("mount", ["-t", "tmpfs", "-o", `size=${size}`, "tmpfs", dir])
  onTestFinished(() => execFileSync("umount", [dir]))
  return {
    dir,
    out: join(dir, "tables"),
    remount: (options) => execFileSync("mount", ["-o", `remount,${options}`, dir]),
  }
}

const graph = gridEdges(20, 20)
const full = { _tag: "EnvironmentError", message: expect.stringContaining("the disk is full") }

describe.skipIf(!canMount && !process.env.CI)("a small file system (skipped without root on Linux)", () => {
  test("that fills at any point gives a typed error, and the build resumes as it grows", async () => {
    const { out, remount } = smallDisk("4k")
    const failedOn = new Set()
    for (let kilobytes = 8; ; kilobytes += 4) {
      const error = await buildInline(graph, { out }).then(
        () => undefined,
        (failure) => failure,
      )
      if (!error) break
      expect(error).toMatchObject(full)
      failedOn.add(error.message.match(/job\.json|graph-|work\/[0-9a-f]{24}|tables-|manifest/)?.[0].slice(0, 5))
      remount(`size=${kilobytes}k`)
    }
    expect([...failedOn]).toEqual(expect.arrayContaining(["job.j", "graph", "work/", "table"]))
    expect(snapshot(out)).toEqual(snapshot((await buildInline(graph)).dir))
  })

  test("that fills under the command's workers ends it with code 3 and one message", async () => {
    const { out, remount } = smallDisk("100k")
    const input = join(scratch(), "graph.txt")
    writeFileSync(input, graph.map((edge) => edge.join(" ")).join("\n"))
    const { code, stderr } = await hopwise("build", input, "--out", out, "--progress", "none")
    expect([code, stderr]).toEqual([
      3,
      expect.stringMatching(/^error: Can't .*: the disk is full\.\nFree some space.*\n$/),
    ])
    expect(readStatus(out).state).toBe("interrupted")
    remount("size=4m")
    expect((await hopwise("build", input, "--out", out)).code).toBe(0)
    expect(snapshot(out)).toEqual(snapshot((await buildInline(input)).dir))
  })

  test("with no room for the lock is left as it was", async () => {
    const { dir, out } = smallDisk("1m")
    writeFileSync(join(dir, "ballast"), Buffer.alloc(1 << 20))
    await expect(buildInline(graph, { out })).rejects.toMatchObject(full)
    expect(readdirSync(dir)).toEqual(["ballast"])
    rmSync(join(dir, "ballast"))
    await buildInline(graph, { out })
  })

  test("that is read-only gives a typed error", async () => {
    const { out, remount } = smallDisk("1m")
    remount("ro")
    await expect(buildInline(graph, { out })).rejects.toThrow("the file system is read-only")
    remount("rw")
    await buildInline(graph, { out })
  })

  test("refuses at the start a build that can't fit, and names one that does", async () => {
    const { dir, out } = smallDisk("12m")
    const options = { graph: { generate: "grid", nodes: 10_000 }, out }
    const refusal = await build({ ...options, scheme: "shortest-path" }).catch((error) => error)
    expect(refusal).toMatchObject({ exitCode: 3, remedy: expect.stringContaining("--scheme thorup-zwick --param k=2") })
    expect(refusal.message).toMatch(/not enough disk space: shortest-path .* MB with checkpoints, but .* 12.6 MB/)
    expect(await estimate({ ...options, scheme: "shortest-path" })).toMatchObject({ fits: false })
    expect(readdirSync(dir)).toEqual([])
    expect((await build(options)).nodes).toBe(10_000)
  })
})
