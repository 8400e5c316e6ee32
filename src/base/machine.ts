/** What this process may use. Node sees only the innermost control group's memory, and on version 20 no quota of CPU. */
import { readFileSync } from "node:fs"
import { availableParallelism, totalmem } from "node:os"
import { posix } from "node:path"

/** "" where the system has no such file. */
export function systemFile(path: string): string {
  try {
    return readFileSync(path, "utf8")
  } catch {
    return ""
  }
}

/** The folders of this process's control group and all above it: of version 2, and of version 1 for one controller. */
function groupFolders(controller: "memory" | "cpu"): string[] {
  const mounts = systemFile("/proc/self/mountinfo")
    .split("\n")
    .flatMap((line) => {
      const [, root, point, type, options] = /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)/.exec(line) ?? []
      return type ? [{ root, point, controllers: type === "cgroup2" ? [""] : options.split(",") }] : []
    })
  return systemFile("/proc/self/cgroup")
    .split("\n")
    .flatMap((line) => {
      const [, listed, path] = /^\d+:([^:]*):(\/.*)/.exec(line) ?? []
      const wanted = listed === "" ? "" : controller
      if (!listed?.split(",").includes(wanted)) return []
      const usual = { root: "/", point: posix.join("/sys/fs/cgroup", wanted) }
      return [usual, ...mounts.filter(({ controllers }) => controllers.includes(wanted))].flatMap(({ root, point }) => {
        // A container may have only its own part of the tree mounted.
        const steps = posix
          .relative(root, path)
          .split("/")
          .filter((step) => step !== "" && step !== "..")
        return [point, ...steps.map((_, at) => posix.join(point, ...steps.slice(0, at + 1)))]
      })
    })
}

/** No limit is written as "max", as -1 or as a huge number. */
const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0))

export function usableMemory(): number {
  const limits = groupFolders("memory").flatMap((folder) =>
    ["memory.max", "memory.high", "memory.limit_in_bytes"].map((name) => Number(systemFile(`${folder}/${name}`))),
  )
  return least([totalmem(), process.constrainedMemory(), ...limits])
}

export function usableCores(): number {
  const quotas = groupFolders("cpu").map((folder) => {
    const both =
      systemFile(`${folder}/cpu.max`) ||
      `${systemFile(`${folder}/cpu.cfs_quota_us`)} ${systemFile(`${folder}/cpu.cfs_period_us`)}`
    const [quota, period] = both.trim().split(/\s+/).map(Number)
    return quota / period
  })
  return Math.ceil(least([availableParallelism(), ...quotas]))
}

/** What `ulimit` allows; undefined where the system doesn't tell. */
export function processLimit(name: "open files" | "address space"): number | undefined {
  const limit = new RegExp(`^Max ${name}\\s+(\\w+)`, "m").exec(systemFile("/proc/self/limits"))?.[1]
  return limit === undefined ? undefined : Number(limit) || Infinity
}

export function freeAddressSpace(): number {
  const limit = processLimit("address space") ?? Infinity
  return limit < Infinity
    ? limit - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(systemFile("/proc/self/status"))?.[1] ?? 0)
    : limit
}
