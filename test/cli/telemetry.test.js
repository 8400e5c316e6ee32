import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { eventsOf, start } from "../support/cli.js"
import { openCollector } from "../support/collector.js"
import { scratch } from "../support/scratch.js"

function build(variables, graph = "a b\nb c\nc d\n") {
  const cwd = scratch()
  writeFileSync(join(cwd, "graph.txt"), graph)
  const args = ["build", "graph.txt", "--out", "tables", "--workers", 1, "--json", "--progress", "jsonl"]
  return start(args, { cwd, env: { ...process.env, ...variables } }).done
}

async function collector(answer) {
  const opened = await openCollector(answer)
  onTestFinished(opened.close)
  return opened
}

test("a collector gets a span for the build and one for each stage, with counters and logs", async () => {
  const { url, requests, spans, counters, logs } = await collector()
  const { code, json, stderr } = await build({
    OTEL_EXPORTER_OTLP_ENDPOINT: url,
    OTEL_EXPORTER_OTLP_HEADERS: "team=maps",
  })
  expect([code, json.nodes, eventsOf(stderr, "Warning")]).toEqual([0, 4, []])

  const whole = spans().find(({ name }) => name === "hopwise.build")
  expect(whole.attributes).toMatchObject({ "hopwise.scheme": "thorup-zwick", "hopwise.nodes": 4, "hopwise.edges": 3 })
  const stages = spans().filter(({ parentSpanId }) => parentSpanId === whole.spanId)
  const finished = eventsOf(stderr, "StageFinished")
  expect(stages.map(({ name }) => name).sort()).toEqual(finished.map(({ stage }) => `hopwise.stage ${stage}`).sort())
  const total = (key) => stages.reduce((sum, { attributes }) => sum + attributes[key], 0)
  expect(total("hopwise.shards")).toBe(finished.reduce((sum, { shards }) => sum + shards, 0))
  expect(total("hopwise.bytes")).toBeGreaterThan(0)
  expect(counters()).toEqual({
    "hopwise.shards": total("hopwise.shards"),
    "hopwise.shards.reused": 0,
    "hopwise.bytes": total("hopwise.bytes"),
  })
  expect(logs()).toContain("Finished tables")
  expect(requests.every(({ headers }) => headers.team === "maps")).toBe(true)
})

test("a failed build's span is sent too, as protobuf if that is asked for", async () => {
  const { url, requests } = await collector()
  const variables = { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${url}/spans`, OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf" }
  expect((await build(variables, "a b -1\n")).code).toBe(2)
  expect(requests.map(({ path, headers }) => [path, headers["content-type"]])).toEqual([
    ["/spans", "application/x-protobuf"],
  ])
  expect(requests[0].body.includes("hopwise.build")).toBe(true)
})

test.each([
  ["is gone", /ECONNREFUSED/, ({ close }) => close()],
  ["never answers", /no answer/, () => {}, () => {}],
  ["is overloaded", /status 503/, () => {}, (response) => response.writeHead(503).end()],
])("a collector that %s costs one warning", async (_, problem, prepare, answer) => {
  const opened = await collector(answer)
  prepare(opened)
  const { code, json, stderr } = await build({
    OTEL_EXPORTER_OTLP_ENDPOINT: opened.url.replace("//", "//user:secret@"),
  })
  expect([code, json.nodes]).toEqual([0, 4])
  expect(eventsOf(stderr, "Warning").map(({ message }) => message)).toEqual([expect.stringMatching(problem)])
  expect(stderr).not.toContain("secret")
  expect(opened.requests.filter(({ path }) => path === "/v1/traces").length).toBeLessThan(3)
})

test("a malformed variable costs a warning, and Node's own warnings are events too", async () => {
  const { url } = await collector()
  const { code, stderr } = await build({
    OTEL_EXPORTER_OTLP_ENDPOINT: url,
    OTEL_EXPORTER_OTLP_TIMEOUT: "soon",
    OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: url.replace("http", "https"),
    NODE_TLS_REJECT_UNAUTHORIZED: "0",
  })
  expect([code, eventsOf(stderr, "Warning").map(({ message }) => message)]).toEqual([
    0,
    [/_TIMEOUT is ignored/, /NODE_TLS_REJECT/, /not exported/].map((pattern) => expect.stringMatching(pattern)),
  ])
})
