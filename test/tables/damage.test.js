// A damaged or hand-edited directory gives a typed error from everything that reads it.
import { execFileSync } from "node:child_process"
import { cpSync, readFileSync, renameSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { crc32 } from "node:zlib"
import { describe, expect, test } from "vitest"
import { isHopwiseError } from "#base/errors.js"
import { sha256 } from "#base/files.js"
import { randomBelow, randomStream } from "#base/random.js"
import { exportTables, openTables, status, verify } from "#promises.js"
import { joinChunks, packBundle, unpackBundle } from "#tables/codecs/bundle.js"
import { writeManifest } from "#tables/manifest.js"
import { readIndex } from "#tables/record-file.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { randomEdges, upTo } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const edges = [...randomEdges("damage", 30, 20, upTo(9)), ["island", "shore", 1]]

/** Each call gives a new copy of one build, with the means to edit it and recompute its checksums. */
async function copies(rebuilt = false) {
  const fresh = await buildInline(edges, { distances: true })
  const built = rebuilt ? await rebuildInline(edges.slice(2), fresh) : fresh
  return () => {
    const dir = scratch()
    cpSync(built.dir, dir, { recursive: true })
    const manifest = structuredClone(built.manifest)
    function rewrite(file, change) {
      const bytes = new Uint8Array(readFileSync(join(dir, file.path)))
      const changed = change(bytes) ?? bytes
      writeFileSync(join(dir, file.path), changed)
      Object.assign(file, { bytes: changed.length, sha256: sha256([changed]) })
      if (file.headBytes) file.headCrc32 = crc32(changed.subarray(0, file.headBytes))
      writeManifest(dir, manifest)
    }
    const editBundle = (file, edit) =>
      rewrite(file, (bytes) => {
        const data = unpackBundle(bytes)
        edit(data)
        return joinChunks(packBundle(data))
      })
    const editRecords = (file, editIndex, editBody) =>
      rewrite(file, (bytes) => {
        const [index, body] = [readIndex(bytes.subarray(0, file.headBytes)), bytes.subarray(file.headBytes)]
        editBody?.(body)
        index.recordEnd.forEach((end, at) => {
          index.recordChecksum[at] = crc32(body.subarray(index.recordEnd[at - 1] ?? 0, end))
        })
        editIndex?.(index)
      })
    return { dir, manifest, editBundle, editRecords }
  }
}

/** Reads every table, route and distance, and exports every entry. */
async function readAll(dir) {
  const tables = await openTables(dir)
  try {
    const names = [...tables.nodes()]
    for (const name of names) {
      tables.table(name)
      tables.route(name, names[3])
      tables.route(names[5], name)
      tables.distance(name, names[3])
    }
  } finally {
    tables.close()
  }
  await exportTables(dir, { to: "jsonl", table: "entries", out: join(scratch(), "entries.jsonl") })
}

const outcome = (promise) =>
  promise.then(
    () => "no error",
    (error) => (isHopwiseError(error) ? error._tag : error),
  )

async function expectEachDamaged(edits, apply, rebuilt) {
  const copy = await copies(rebuilt)
  expect(await outcome(readAll(copy().dir))).toBe("no error")
  for (const edit of edits) {
    const directory = copy()
    apply(directory, edit)
    expect(await outcome(readAll(directory.dir)), String(edit)).toBe("DamagedError")
  }
}

const set = (object, key, value) => Object.assign(object, { [key]: value })

describe("a file that", () => {
  const harms = {
    "is missing": (path) => rmSync(path),
    "is cut short": (path) => truncateSync(path, 40),
    "has a changed byte": (path) => {
      const bytes = readFileSync(path)
      bytes[bytes.length - 9] ^= 1
      writeFileSync(path, bytes)
    },
    "is a link to nothing": (path) => {
      rmSync(path)
      symlinkSync(join(scratch(), "gone"), path)
    },
    "is a link to itself": (path) => {
      rmSync(path)
      symlinkSync(path, path)
    },
    "is a pipe": (path) => {
      rmSync(path)
      execFileSync("mkfifo", [path])
    },
  }
  test.each(Object.entries(harms))("%s is noticed", (_, harm) =>
    expectEachDamaged(["manifest", "graph", "tables", "sketches", "legend"], ({ dir, manifest }, kind) =>
      harm(join(dir, [manifest[kind]].flat()[0]?.path ?? "manifest.json")),
    ),
  )

  test("is a link to an intact copy, or in a linked folder, is sound", async () => {
    const { dir, manifest } = (await copies())()
    for (const path of ["manifest.json", manifest.graph.path, dirname(manifest.tables[0].path)]) {
      const outside = join(scratch(), "copy")
      renameSync(join(dir, path), outside)
      symlinkSync(outside, join(dir, path))
    }
    expect(await Promise.all([readAll(dir), status(dir)].map(outcome))).toEqual(["no error", "no error"])
  })
})

describe("an edit whose checksums were recomputed is noticed in", () => {
  test("the manifest", () =>
    expectEachDamaged(
      [
        (manifest) => set(manifest, "nodes", 2 ** 40),
        (manifest) => Object.assign(manifest, { nodes: 2 ** 40, blockSize: 2 ** 40 }),
        (manifest) => set(manifest, "edges", 1),
        (manifest) => set(manifest, "blockSize", 0),
        (manifest) => set(manifest, "addressing", "name"),
        (manifest) => set(manifest, "tables", manifest.sketches),
        ({ graph }) => set(graph, "path", "../graph-0123456789abcdef.bin"),
        ({ graph }) => set(graph, "bytes", 2 ** 50),
        ({ tables }) => set(tables[0], "path", "/tables-0123456789abcdef/000000.bin"),
        ({ tables }) => set(tables[0], "headBytes", 2 ** 45),
      ],
      ({ dir, manifest }, edit) => {
        edit(manifest)
        writeManifest(dir, manifest)
      },
    ))

  test("the graph", () =>
    expectEachDamaged(
      [
        (graph) => set(graph, "nodeCount", 2 ** 40),
        (graph) => set(graph, "head", Array.from(graph.head)),
        (graph) => set(graph, "names", null),
        (graph) => set(graph, "uniform", true),
        (graph) => set(graph, "decimals", 1e9),
        (graph) => set(graph, "coordinates", new Float64Array(3)),
        ({ firstArc }) => set(firstArc, 3, 2 ** 32 - 1),
        ({ head }) => set(head, 0, 2 ** 31),
        ({ head }) => head.reverse(),
        ({ reversePort }) => reversePort.fill(0),
        ({ weight }) => weight.fill(-1),
        ({ weight }) => weight.fill(Number.NaN),
        ({ weight }) => set(weight, 0, weight[0] + 1),
        ({ componentStart }) => set(componentStart, 1, 29),
        ({ componentStart }) => set(componentStart, 1, 31),
        ({ names }) => set(names.start, 4, 2 ** 30),
        ({ names }) => names.sorted.fill(0),
      ],
      ({ manifest, editBundle }, edit) => editBundle(manifest.graph, edit),
    ))

  test("lasting numbers and ports", () =>
    expectEachDamaged(
      [
        (graph) => set(graph, "lasting", null),
        (graph) => set(graph, "lasting", undefined),
        ({ lasting }) => set(lasting, "nextNumber", 3),
        ({ lasting }) => lasting.number.fill(1),
        ({ lasting }) => set(lasting.byNumber, 0, 2 ** 31),
        ({ lasting }) => set(lasting.firstPort, 3, 2 ** 31),
        ({ lasting }) => lasting.arc.reverse(),
        ({ lasting }) => lasting.arc.fill(2 ** 32 - 1),
      ],
      ({ manifest, editBundle }, edit) => editBundle(manifest.graph, edit),
      true,
    ))

  test("the legend", () =>
    expectEachDamaged(
      [(legend) => set(legend, "landmark", 7), ({ landmark }) => landmark.node.fill(99)],
      ({ manifest, editBundle }, edit) => editBundle(manifest.legend[0], edit),
    ))

  test("an index", () =>
    expectEachDamaged(
      [
        ({ entries }) => entries.fill(2 ** 32 - 1),
        ({ entries }) => entries.fill(1),
        ({ tableBytes }) => tableBytes.fill(2 ** 32 - 1),
        ({ stretchBound }) => stretchBound.fill(Number.NaN),
        ({ recordEnd }) => recordEnd.fill(2 ** 32 - 1),
        ({ recordEnd }) => recordEnd.reverse(),
      ],
      ({ manifest, editRecords }, edit) => editRecords(manifest.tables[0], edit),
    ))

  test("tables and sketches, unless it is harmless", async () => {
    const copy = await copies()
    const random = randomStream(process.env.HOPWISE_TEST_SEED ?? "")
    const outcomes = new Set()
    for (let round = 0; round < 30; round++) {
      const { dir, manifest, editRecords } = copy()
      const scribble = (body) => set(body, randomBelow(random, body.length), randomBelow(random, 256))
      editRecords(manifest[round % 3 ? "tables" : "sketches"][0], undefined, scribble)
      outcomes.add(await outcome(readAll(dir)))
    }
    expect([...outcomes].sort()).toEqual(["DamagedError", "no error"])
  })
})

test("a command reports damage in one message, with exit code 1", async () => {
  const { dir, manifest, editBundle } = (await copies())()
  editBundle(manifest.graph, ({ head }) => head.fill(0))
  expect(await outcome(verify(dir))).toBe("DamagedError")
  const { code, stderr } = await hopwise("route", dir, "island", "shore")
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .* is damaged: its arcs .*\nRestore it .*\n$/)])
})
