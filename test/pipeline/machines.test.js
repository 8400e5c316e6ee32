// Clusters, containers and other systems, as mocks and limits make them look.
import { execFile } from "node:child_process"
import { existsSync, mkdirSync, utimesSync, writeFileSync } from "node:fs"
import { hostname } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, test } from "vitest"
import { exportTables } from "#promises.js"
import { requireStorable } from "#tables/graph-file.js"
import { buildInline } from "../support/builds.js"
import { bin, onMachine, root, start } from "../support/cli.js"
import { gridEdges, toGraph } from "../support/graphs.js"
import { scratch, snapshot } from "../support/scratch.js"

const run = promisify(execFile)
const edges = gridEdges(12, 12)
const input = edges.map((edge) => edge.join(" ")).join("\n")
const build = (out, machine, ...flags) =>
  start(["build", "-", "--out", out, "--workers", 1, ...flags], { input, env: onMachine(machine) }).done

test.each([
  [
    "version 2, on a parent",
    "0::/slurm/job/step",
    "",
    { "slurm/job/memory.max": 1e9, "slurm/job/step/memory.max": "max", "slurm/cpu.max": "50000 100000" },
  ],
  [
    "version 1, on a parent",
    "5:memory:/slurm/job\n3:cpu,cpuacct:/slurm/job",
    "",
    {
      "memory/slurm/memory.limit_in_bytes": 1e9,
      "memory/slurm/job/memory.limit_in_bytes": 2 ** 63,
      "cpu/slurm/job/cpu.cfs_quota_us": -1,
      "cpu/slurm/cpu.cfs_quota_us": 1000,
      "cpu/slurm/cpu.cfs_period_us": 1000,
    },
  ],
  [
    "a container's own part of the tree",
    "0::/pods/a/b",
    "9 8 0:1 /pods/a /sys/fs/cgroup/mine rw shared:1 - cgroup2 cgroup2 rw",
    { "mine/b/memory.max": 1e9, "mine/cpu.max": "100000 100000" },
  ],
])("limits on memory and CPU are found in %s", async (_, cgroup, mountinfo, limits) => {
  const below = Object.entries(limits).map(([path, value]) => [`/sys/fs/cgroup/${path}`, `${value}\n`])
  const files = {
    "/sys/": "",
    "/proc/self/cgroup": cgroup,
    "/proc/self/mountinfo": `${mountinfo}\n`,
    ...Object.fromEntries(below),
  }
  const script = `console.log((await import("#base/memory.js")).defaultBudget(), (await import("#base/machine.js")).usableCores())`
  const { stdout } = await run(process.execPath, ["--input-type=module", "-e", script], {
    cwd: root,
    env: { ...onMachine({ files }), NO_COLOR: "1" },
  })
  expect(stdout).toBe("750000000 1\n")
})

test("a build has the same bytes where directories can't be synced and renames fail at first", async () => {
  const [plain, odd] = [scratch(), scratch()]
  const results = await Promise.all([build(plain, {}), build(odd, { unsyncable: true, busyRenames: 1 })])
  expect(
    results.map(({ code }) => code),
    results[1].stderr,
  ).toEqual([0, 0])
  expect(snapshot(odd)).toEqual(snapshot(plain))
  const exported = await start(["export", odd, "--to", "csv", "--out", scratch()], {
    env: onMachine({ unsyncable: true, busyRenames: 2 }),
  }).done
  expect(exported.code, exported.stderr).toBe(0)
})

test.each([
  ["three days", 3 * 86_400, 0],
  ["no time", 0, 3],
])(
  "without /proc, a lock that was silent for %s is judged by that, though its number is in use",
  async (_, seconds, code) => {
    const out = scratch()
    const lock = join(out, ".hopwise-work", "lock.1")
    mkdirSync(join(out, ".hopwise-work"))
    writeFileSync(lock, JSON.stringify({ pid: process.pid, host: hostname(), place: `${hostname()}  ` }))
    utimesSync(lock, new Date(), new Date(Date.now() - 1000 * seconds))
    expect((await build(out, { files: { "/proc/": "" } }, "--force")).code).toBe(code)
  },
)

test("an export leaves the folder of one in another container, until that falls silent", async () => {
  const [{ dir }, out] = [await buildInline(edges), scratch()]
  const [live, dead] = ["aaaaaa", "bbbbbb"].map((name) => join(out, `.hopwise-partial-4190000-${name}`))
  for (const folder of [live, dead]) mkdirSync(folder)
  utimesSync(dead, new Date(), new Date(Date.now() - 7_200_000))
  await exportTables(dir, { to: "csv", out: join(out, "entries.csv") })
  expect([live, dead].map(existsSync)).toEqual([true, false])
})

test("a graph too large for one array is refused by name", () => {
  const graph = toGraph(edges)
  expect(() => requireStorable(graph, 20_000)).not.toThrow()
  expect(() => requireStorable(graph, 10_000)).toThrow(
    expect.objectContaining({ _tag: "InputError", remedy: expect.stringContaining("Node 22") }),
  )
})

const limited = (limit, ...args) =>
  run("bash", ["-c", `ulimit ${limit} && exec "$@"`, "bash", process.execPath, bin, ...args])

test.skipIf(process.platform !== "linux")(
  "16 GiB of addresses are enough for the same bytes (Linux only)",
  async () => {
    const [graph, out] = ["graph.txt", "tables"].map((name) => join(scratch(), name))
    writeFileSync(graph, input)
    await limited(`-v ${16 * 2 ** 20}`, "build", graph, "--out", out, "--workers", "2", "--distances")
    expect(snapshot(out)).toEqual(snapshot((await buildInline(graph, { distances: true })).dir))
  },
)
