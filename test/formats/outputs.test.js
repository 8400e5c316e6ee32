// What each command may replace, and what an output's name stands for.
import * as fs from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import * as H from "#promises.js"
import { buildInline } from "../support/builds.js"
import { smallScratch, snapshot } from "../support/scratch.js"

const ROADS = "from,to,distance\nBern,Biel,4\nBiel,Chur,2\nChur,Sion,7\n"
const pairs = [["Bern", "Sion"]]
const from = ["Bern", "Chur"]
const read = (path) => fs.readFileSync(path, "utf8")
const modeOf = (path) => fs.statSync(path).mode & 0o777
const refusal = (message) => ({ exitCode: 2, message: expect.stringMatching(message) })

/** A folder with roads.csv and its tables. */
async function project() {
  const root = smallScratch()
  const at = (name) => join(root, name)
  const put = (name, text) => {
    fs.mkdirSync(join(at(name), ".."), { recursive: true })
    fs.writeFileSync(at(name), text)
    return at(name)
  }
  const { dir } = await buildInline(put("roads.csv", ROADS), { out: at("tables"), distances: true })
  const refuses = async (work, message) => {
    const before = snapshot(root)
    await expect(work()).rejects.toMatchObject(refusal(message))
    expect(snapshot(root)).toEqual(before)
  }
  return { root, dir, at, put, refuses }
}

const writers = {
  "routes.csv": (dir, options) => H.routes(dir, { pairs, ...options }),
  "distances.jsonl.gz": (dir, options) => H.distances(dir, { pairs, ...options }),
  "matrix.parquet": (dir, options) => H.matrix(dir, { from, ...options }),
  "traffic.parquet": (dir, options) => H.traffic(dir, { demands: pairs, ...options }),
  "ports.csv": (dir, options) => H.exportTables(dir, { to: "csv", table: "ports", ...options }),
  "report.html": (dir, options) => H.report(dir, { pairs: 2, workers: 1, ...options }),
  "grid.txt": (_, options) => H.generate("grid", { nodes: 9, ...options }),
  "spanner.csv": (dir, options) => H.spanner(join(dir, "../roads.csv"), { unweighted: true, ...options }),
}

describe.each(Object.entries(writers))("%s", (name, write) => {
  test("replaces its earlier self and keeps the mode, but nothing foreign or protected without force", async () => {
    const { dir, at, put, refuses } = await project()
    const out = put(name, "source,target\nmy,own\n")
    await refuses(() => write(dir, { out }), /in the way/)
    fs.chmodSync(out, 0o600)
    await write(dir, { out, force: true })
    await write(dir, { out })
    expect(modeOf(out)).toBe(0o600)
    fs.chmodSync(out, 0o444)
    await refuses(() => write(dir, { out }), /is write-protected/)

    fs.renameSync(out, at("cached"))
    fs.symlinkSync("cached", out)
    const { ino } = fs.statSync(out)
    await refuses(() => write(dir, { out }), /link to a write-protected/)
    await write(dir, { out, force: true })
    expect([fs.statSync(at("cached")).ino, fs.lstatSync(out).isFile()]).toEqual([ino, true])
  })

  test("is refused as a URL, and under a name that promises another format", async () => {
    const { dir, at, refuses } = await project()
    await refuses(() => write(dir, { out: `az://user:secret@box/${name}` }), /^[^@]*URL[^@]*$/)
    for (const ending of ["xlsx", "GeoJSON", "arrow", "pdf", "csv.zst", "parquet.gz"])
      await refuses(() => write(dir, { out: at(`out.${ending}`) }), /does not write/)
  })
})

describe("the graph's file is kept", () => {
  const aliases = {
    "by its name": ({ at }) => at("tables/../roads.csv"),
    "behind a link": ({ at }) => fs.symlinkSync("roads.csv", at("link.csv")) ?? at("link.csv"),
    "as a hard link": ({ at }) => fs.linkSync(at("roads.csv"), at("twin.csv")) ?? at("twin.csv"),
    "after it was renamed": ({ at }) => fs.renameSync(at("roads.csv"), at("old.csv")) ?? at("old.csv"),
    "after it was edited": ({ put }) => put("roads.csv", `${ROADS}Sion,Bern,1\n`),
    "by tables that do not record it": ({ at, put }) => put("tables/run.json", "{}") && at("roads.csv"),
  }
  test.each(Object.entries(aliases))("%s", async (_, alias) => {
    const made = await project()
    const out = alias(made)
    await made.refuses(() => H.distances(made.dir, { pairs, out }), /tables were built from/)
    await H.distances(made.dir, { pairs, out, force: true })
    expect(read(out)).toBe("from,to,distance\nBern,Sion,13\n")
  })

  test("in a copy of the whole project", async () => {
    const [{ root }, copy] = [await project(), smallScratch()]
    fs.cpSync(root, copy, { recursive: true })
    const writing = H.matrix(join(copy, "tables"), { from, out: join(copy, "roads.csv") })
    await expect(writing).rejects.toMatchObject(refusal(/built from/))
  })

  test("as a part of a folder, beside which an answer can be written again", async () => {
    const { at, put, refuses } = await project()
    put("parts/part-0.csv", ROADS)
    const part = put("parts/part-1.csv", "from,to,distance\nSion,Zug,1\n")
    const { dir } = await buildInline(at("parts"), { out: at("parts/tables") })
    await H.matrix(dir, { from, out: at("parts/answers/m.csv") })
    await buildInline(at("parts"), { out: dir, force: true })
    await H.matrix(dir, { from, out: at("parts/answers/m.csv") })
    await refuses(() => H.matrix(dir, { from, out: part }), /built from/)
    for (const _ of [1, 2]) expect((await H.matrix(dir, { from, out: at("parts/m.csv") })).rows).toBe(4)
  })

  test("from an export into its folder", async () => {
    const { dir, at, refuses } = await project()
    await H.exportTables(dir, { to: "csv", out: at("data") })
    const again = await buildInline(at("data/ports.csv"), { source: "node", target: "neighbor" })
    await refuses(() => H.exportTables(again.dir, { to: "csv", out: at("data") }), /built from/)
  })

  test("but an answer that merely equals the graph is written again", async () => {
    const { dir, at, put } = await project()
    put("tables/run.json", "{}")
    const options = { pairs: at("roads.csv"), out: at("same.csv") }
    for (const _ of [1, 2]) expect((await H.distances(dir, options)).rows).toBe(3)
  })
})

test("not even force replaces what the command reads", async () => {
  const { dir, at, put, refuses } = await project()
  const part = put("pairs/part-0.csv", ROADS)
  await refuses(() => H.distances(dir, { pairs: at("pairs"), out: part, force: true }), /also the input/)
  const out = join(dir, fs.readdirSync(dir).sort()[0])
  await refuses(() => H.matrix(dir, { from, out, force: true }), /also the input/)
})

test("a heading that only starts like ours is someone else's, unless it is the one that is written", async () => {
  const { dir, at, put, refuses } = await project()
  const mine = put("mine.csv", "from,to,distance,toll\nBern,Biel,4,yes\n")
  const trips = put("trips.csv", "from,to,2024\nBern,Biel,x\n")
  await refuses(() => H.matrix(dir, { from, out: mine }), /in the way/)
  await refuses(() => H.distances(dir, { pairs: trips, keepColumns: true, out: mine }), /in the way/)
  for (const out of ["k.csv", "k.jsonl", "k.parquet"].flatMap((name) => [at(name), at(name)]))
    expect((await H.distances(dir, { pairs: trips, keepColumns: true, out })).rows).toBe(1)
})

test.each(["csv", "jsonl.gz", "parquet"])("one kind of .%s table never replaces another", async (ending) => {
  const { dir, at, refuses } = await project()
  const ports = { to: ending.split(".")[0], table: "ports", out: at(`t.${ending}`) }
  await H.exportTables(dir, ports)
  await refuses(() => H.exportTables(dir, { ...ports, since: dir }), /in the way/)
  await refuses(() => H.exportTables(dir, { ...ports, table: "nodes" }), /in the way/)
  await refuses(() => H.routes(dir, { pairs, out: ports.out }), /in the way/)
  for (const force of [true, false]) await H.exportTables(dir, { ...ports, since: dir, force })
})

test.each(["routes.csv", "matrix.parquet", "ports.csv"])(
  "a file that appears while %s is made is kept",
  async (name) => {
    const { dir, at, put } = await project()
    const onProgress = ({ _tag }) => _tag === "StageAdvanced" && put(name, "mine")
    await expect(writers[name](dir, { out: at(name), onProgress })).rejects.toMatchObject(refusal(/in the way/))
    expect(read(at(name))).toBe("mine")
  },
)

test("an export's directory keeps modes and protected files, and takes no file's name", async () => {
  const { dir, at, refuses } = await project()
  const options = { to: "csv", out: at("data") }
  await H.exportTables(dir, options)
  fs.chmodSync(at("data/nodes.csv"), 0o640)
  await H.exportTables(dir, options)
  expect(modeOf(at("data/nodes.csv"))).toBe(0o640)
  fs.chmodSync(at("data/nodes.csv"), 0o440)
  await refuses(() => H.exportTables(dir, options), /write-protected/)
  await refuses(() => H.exportTables(dir, { to: "node", out: at("all.zip") }), /writes a directory/)
  await refuses(() => H.exportTables(dir, { to: "csv", out: at("all.parquet") }), /does not write/)
  await refuses(() => H.build({ graph: at("roads.csv"), out: at("t.parquet") }), /writes a directory/)
})

test.each(["edges", "csv", "jsonl.GZ"])("a graph is generated as .%s, over an earlier one alone", async (ending) => {
  const out = join(smallScratch(), `g.${ending}`)
  for (const family of ["geometric", "tree", "power-law", "grid"]) await H.generate(family, { nodes: 36, out })
  const { graph, detected } = await loadGraph(out)
  expect([graph.edgeCount, detected.format]).toEqual([60, expect.stringMatching(ending.slice(0, 3))])
  if (ending === "jsonl.GZ") return
  fs.appendFileSync(out, ending === "csv" ? "0,35\n" : "0 35\n")
  await expect(H.generate("grid", { nodes: 9, out })).rejects.toMatchObject(refusal(/in the way/))
})

test("a URL is refused as such wherever a path is taken", async () => {
  const { dir, at, put, refuses } = await project()
  const { readJobFile } = await import("#builder/job-file.js")
  const [graph, url] = [at("roads.csv"), "gs://bucket/x"]
  for (const work of [
    () => H.build({ graph, out: url }),
    () => H.build({ graph, out: "dbfs:/mnt/x" }),
    () => H.build(readJobFile(put("job.yaml", `graph: roads.csv\nout: ${url}`))),
  ])
    await expect(work()).rejects.toMatchObject(refusal(/can't write a URL/))
  for (const work of [
    () => H.compare(graph, { out: url }),
    () => H.simulate(graph, { out: url }),
    () => H.exportTables(dir, { to: "node", out: url }),
    () => H.info(url),
    () => H.status(url),
    () => H.verify(url),
    () => H.routes(dir, { pairs: url, out: at("r.csv") }),
    () => H.build({ graph, previous: url, out: at("next") }),
  ])
    await refuses(work, /a URL/)
})

test("a guarded name that is also another node's is not answered in silence", async () => {
  const { dir } = await buildInline([
    ["s", "@a", 1],
    ["s", "'@a", 9],
    ["s", "\ufeffs", 2],
  ])
  const warningsOf = async (name, to) => {
    const out = join(smallScratch(), name)
    await H.routes(dir, { pairs: [[to, to]], out })
    return (await H.routes(dir, { pairs: out, onRow() {} })).warnings
  }
  expect(await warningsOf("own.csv", "@a")).toEqual([expect.stringContaining('stands for the node "@a"')])
  expect(await warningsOf("own.csv", "\ufeffs")).toEqual([expect.stringContaining("byte-order mark")])
  expect(await warningsOf("own.jsonl", "'@a")).toEqual([])
  const landmarks = join(smallScratch(), "nodes.csv")
  await H.exportTables(dir, { to: "csv", table: "nodes", out: landmarks })
  const graph = [
    ["s", "@a"],
    ["s", "'@a"],
    ["s", "\ufeffs"],
  ]
  const heard = []
  const tables = await H.buildInMemory({ graph, landmarks, onProgress: ({ message }) => heard.push(message) })
  tables.close()
  expect(heard.join()).toContain("the node of that name, but")
})

describe("files that only look like a run's own", () => {
  test("a graph is known after a build that found its tables complete", async () => {
    const { dir, put, refuses } = await project()
    const copy = put("tuesday.csv", ROADS)
    expect((await H.build({ graph: copy, out: dir, distances: true, workers: 1 })).alreadyComplete).toBe(true)
    await refuses(() => H.matrix(dir, { from, out: copy }), /built from/)
  })

  test("a folder in the place of a matrix's work, and a run.json of someone else's, are kept", async () => {
    const { dir, at, put, refuses } = await project()
    put("far.csv.hopwise-partial/table", "mine")
    await refuses(() => H.matrix(dir, { from, out: at("far.csv") }), /hopwise-partial" is in the way/)
    put("tables/run.json", '{"shoes": 2}')
    fs.rmSync(
      join(
        dir,
        fs.readdirSync(dir).find((name) => name.startsWith("tables-")),
      ),
      { recursive: true },
    )
    await refuses(
      () => H.build({ graph: at("roads.csv"), out: dir, distances: true, workers: 1 }),
      /run.json" is in the way/,
    )
  })

  test("a small sorted list of edges with fractions is no generated graph", async () => {
    const { put, refuses } = await project()
    const out = put("mine.csv", "source,target,weight\n0,1,12.5\n")
    await refuses(() => H.generate("grid", { nodes: 4, out }), /in the way/)
  })

  test("a rerun replaces its routes, beside its input and with other kept columns", async () => {
    const { dir, at, put } = await project()
    for (const column of ["note", "remark"]) {
      put("lists/trips.csv", `from,to,${column}\nBern,Sion,x\n`)
      await H.routes(dir, { pairs: at("lists"), member: "trips.csv", keepColumns: true, out: at("lists/routes.csv") })
      expect(read(at("lists/routes.csv"))).toBe(`from,to,length,hops,${column}\nBern,Sion,13,3,x\n`)
    }
  })

  test("a list that shrinks while it is read is refused", async () => {
    const { dir, put } = await project()
    const row = `Bern,Sion,${"x".repeat(1013)}\n`
    const list = put("long.csv", `from,to,${"n".repeat(1015)}\n${row.repeat(6000)}`)
    await expect(H.routes(dir, { pairs: list, workers: 1, onRow: () => fs.truncateSync(list) })).rejects.toThrow(
      "shrank",
    )
  })
})
