// Real kernels route by the export. The namespaces are joined only to each other, so no packet can leave them.
import { execFileSync, spawnSync } from "node:child_process"
import { randomBytes } from "node:crypto"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { parse } from "csv-parse/sync"
import { expect, onTestFinished, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { exportTables, openTables } from "#promises.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { codeBlocks } from "../support/docs.js"
import { families, randomEdges, upTo, withOneWay } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const run = (command, ...args) => execFileSync(command, args, { encoding: "utf8" })
const namespaces = (prefix) => run("ip", "netns", "list").match(new RegExp(`^${prefix}\\d+`, "gm")) ?? []
const ready = process.getuid?.() === 0 && ["ip", "ping", "sysctl"].every((tool) => !spawnSync(tool, ["-V"]).error)

/** Builds and exports, then runs the manual's script. */
async function testbed(graph, scheme) {
  const { dir } = await buildInline(graph, { scheme })
  const out = scratch()
  await exportTables(dir, { to: "iproute2", out, raw: true })
  const prefix = `hopwise-test-${randomBytes(4).toString("hex")}-`
  const tables = await openTables(dir)
  onTestFinished(() => {
    tables.close()
    for (const name of namespaces(prefix)) run("ip", "netns", "delete", name)
    expect(namespaces(prefix)).toEqual([])
  })
  execFileSync("sh", ["-ec", codeBlocks("export.md", "sh").at(-1)], { cwd: out, env: { ...process.env, prefix } })
  const plan = parse(readFileSync(join(out, "plan.csv")), { columns: true })
  const inside = ({ id }, script) => run("ip", "netns", "exec", `${prefix}${id}`, "sh", "-c", script)
  const load = ({ id, file }) => run("ip", "-6", "-netns", `${prefix}${id}`, "-batch", join(out, file))
  return { dir, prefix, plan, tables, inside, load, out, count: namespaces(prefix).length }
}

/** The names of those that answer a ping from `from`. */
function answering({ plan, inside }, from) {
  const ping = ({ address }, at) => `if ping -q -n -c 1 -W 5 ${address} >/dev/null 2>&1; then echo ${at}; fi`
  return inside(from, plan.map(ping).join("\n"))
    .match(/\d+/g)
    .map((at) => plan[at].node)
}

/** As traceroute does: who answers a packet that may take one hop, two hops, and so on. */
function kernelPath({ plan, inside }, from, to) {
  const bytes = (address) => new URL(`http://[${address}]`).hostname
  const path = [from]
  while (path.at(-1) !== to && path.length <= plan.length) {
    const said = inside(from, `LC_ALL=C ping -n -c 1 -W 5 -t ${path.length} ${to.address} || true`)
    const [, address] = /bytes from (\S+): icmp_seq/.exec(said) ?? /From (\S+) icmp_seq/.exec(said)
    path.push(plan.find((node) => bytes(node.address) === bytes(address)))
  }
  return path.map(({ node }) => node)
}

test("fifty kernels deliver between all pairs, along the routes of the tables", async ({ skip }) => {
  if (!ready && !process.env.CI) skip("It needs root, iproute2, ping and sysctl.")
  const bed = await testbed(randomEdges("kernel", 50, 35, upTo(9)), "thorup-zwick")
  expect(bed.count).toBe(50)
  for (const from of bed.plan) expect(answering(bed, from)).toHaveLength(50)
  for (const node of bed.plan) bed.inside(node, "sysctl -qw net.ipv6.icmp.ratelimit=0")
  const random = randomStream("kernel paths")
  const stretches = Array.from({ length: 50 }, () => {
    const [from, to] = [0, 1].map(() => bed.plan[randomBelow(random, 50)])
    const { path, stretch } = bed.tables.route(from.node, to.node)
    expect(kernelPath(bed, from, to)).toEqual(path)
    return stretch
  })
  expect(Math.max(...stretches)).toBeGreaterThan(1)
})

test("components stay apart, odd names do no harm, and a file loads twice", async ({ skip }) => {
  if (!ready && !process.env.CI) skip("It needs root, iproute2, ping and sysctl.")
  const odd = families["odd names"](1)
  const lines = ["x\nlink set dev lo down", "ends in \\"]
  const graph = { nodes: [...odd.nodes, "alone"], edges: [...odd.edges, [...lines, 1], [lines[1], "third", 1]] }
  const bed = await testbed(graph, "cowen")
  for (const from of bed.plan) {
    bed.load(from)
    const reachable = bed.plan.filter(({ node }) => bed.tables.route(from.node, node).outcome === "Deliver")
    expect(answering(bed, from)).toEqual(reachable.map(({ node }) => node))
  }
})

test("loading a node's file again restores what an interface lost while it was down", async ({ skip }) => {
  if (!ready && !process.env.CI) skip("It needs root, iproute2, ping and sysctl.")
  const bed = await testbed(randomEdges("flap", 6, 2), "cowen")
  const [node] = bed.plan
  const routes = () => bed.inside(node, "ip -6 route show | grep -c via || true")
  const before = routes()
  bed.inside(node, "ip link set hw0 down; ip link set hw0 up")
  expect(Number(routes())).toBeLessThan(Number(before))
  bed.load(node)
  expect([routes(), answering(bed, node).length]).toEqual([before, 6])
})

test("packets follow one-way links, on which nothing can come back", async ({ skip }) => {
  if (!ready && !process.env.CI) skip("It needs root, iproute2, ping and sysctl.")
  const bed = await testbed({
    edges: withOneWay("kernel", randomEdges("kernel", 20, 20), 0.6, upTo(9)),
    directed: true,
  })
  const oneWay = parse(readFileSync(join(bed.out, "links.csv")), { columns: true }).filter(
    (link) => link.one_way === "true",
  )
  expect(oneWay.length).toBeGreaterThan(10)
  // A queue without room drops all that the far end sends, answers to neighbour discovery included.
  for (const link of oneWay)
    bed.inside({ id: link.peer_id }, `tc qdisc add dev ${link.peer_interface} root pfifo limit 0`)
  for (const node of bed.plan) {
    bed.load(node)
    bed.inside(node, "sysctl -qw net.ipv6.icmp.ratelimit=0")
  }
  const [first] = bed.plan
  const others = bed.plan.filter(({ node }) => bed.tables.route(first.node, node).outcome === "Deliver")
  expect(others.length).toBeGreaterThan(10)
  for (const from of others) {
    expect(answering(bed, from)).toEqual(others.map(({ node }) => node))
    expect(kernelPath(bed, from, first)).toEqual(bed.tables.route(from.node, first.node).path)
  }
})

test.for([false, true])(
  "after links are cut and added, the changes alone restore every route (directed: %s)",
  async (directed, { skip }) => {
    if (!ready && !process.env.CI) skip("It needs root, iproute2, ping and sysctl.")
    const ring = Array.from({ length: 24 }, (_, node) => [node, (node + 1) % 24, 9])
    const chords = randomEdges("changes", 24, 12, upTo(9))
    const graphAt = (night) => ({
      edges: [
        ...ring,
        ...chords.slice(6 * night, 6 * night + 20),
        ...[
          [night, `guest ${night}`, 1],
          [`guest ${night}`, 12, 1],
        ],
      ],
      directed,
    })
    const bed = await testbed(graphAt(0), "thorup-zwick")
    const known = new Map(bed.plan.map((row) => [row.node, row]))
    const outdated = []
    for (let night = 1, old = bed; night <= 2; night++) {
      const [next, out] = [await rebuildInline(graphAt(night), old), scratch()]
      await exportTables(next.dir, { to: "iproute2", out, since: old.dir, raw: true })
      execFileSync("sh", ["-ec", codeBlocks("rebuilding.md", "sh").at(-1)], {
        cwd: out,
        env: { ...process.env, prefix: bed.prefix },
      })
      for (const row of parse(readFileSync(join(out, "plan.csv")), { columns: true })) {
        if (known.has(row.node) && (row.change === "removed" || known.get(row.node).address !== row.address))
          outdated.push(known.get(row.node))
        if (row.change === "removed") known.delete(row.node)
        else known.set(row.node, row)
      }
      const plan = [...known.values()]
      for (const from of plan) expect(answering({ ...bed, plan }, from)).toHaveLength(25)
      old = next
    }

    // An outdated address is refused, and does not circle until its hops are spent.
    expect(outdated.length).toBeGreaterThan(3)
    for (const node of known.values()) bed.inside(node, "sysctl -qw net.ipv6.icmp.ratelimit=0")
    for (const { address } of outdated) {
      if ([...known.values()].some((row) => row.address === address)) continue
      expect(bed.inside(known.get("5"), `LC_ALL=C ping -n -c 1 -W 2 ${address} 2>&1 || true`)).toMatch(
        /unreachable|no route/i,
      )
    }
  },
)
