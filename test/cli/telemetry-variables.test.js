// OpenTelemetry's variables and its rules for retries, around a piece of work in this process.
import { gunzipSync } from "node:zlib"
import { Effect } from "effect"
import { expect, onTestFinished, test } from "vitest"
import { exporting } from "#cli/telemetry/export.js"
import { openCollector } from "../support/collector.js"

const WORK = Effect.withSpan(Effect.log("working"), "work")
const [TRACE, SPAN] = ["1234567890abcdef1234567890abcdef", "fedcba0987654321"]

/** `variables` may be a function of the collector's URL, and `work` is one of the collector. */
async function exported(variables, answer, work = () => WORK) {
  const collector = await openCollector(answer)
  onTestFinished(collector.close)
  const warnings = []
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, ...(variables.call?.(null, collector.url) ?? variables) }
  await Effect.runPromise(exporting(work(collector), env, (message) => warnings.push(message)))
  const sent = (signal) => collector.requests.find(({ path }) => path === `/v1/${signal}`)
  return { ...collector, warnings, sent, names: () => collector.spans().map(({ name }) => name) }
}

test.each([
  [{ OTEL_SDK_DISABLED: "False" }, 1],
  [{ OTEL_SDK_DISABLED: "on" }, 1, "OTEL_SDK_DISABLED"],
  [{ OTEL_TRACES_SAMPLER: "Always_Off" }, 0],
  [{ OTEL_TRACES_SAMPLER: "jaeger_remote" }, 1, "OTEL_TRACES_SAMPLER"],
  [{ OTEL_TRACES_SAMPLER: "traceidratio", OTEL_TRACES_SAMPLER_ARG: "0" }, 0],
  [{ OTEL_TRACES_SAMPLER: "traceidratio", OTEL_TRACES_SAMPLER_ARG: "50%" }, 1, "OTEL_TRACES_SAMPLER_ARG"],
  [{ OTEL_TRACES_EXPORTER: "NONE" }, 0],
  [{ OTEL_TRACES_EXPORTER: "console" }, 0, "OTEL_TRACES_EXPORTER"],
  [{ OTEL_TRACES_EXPORTER: "console, OTLP" }, 1, "OTEL_TRACES_EXPORTER"],
  [{ OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" }, 1, "OTEL_EXPORTER_OTLP_PROTOCOL"],
  [{ OTEL_EXPORTER_OTLP_COMPRESSION: "zstd" }, 1, "OTEL_EXPORTER_OTLP_COMPRESSION"],
  [{ OTEL_EXPORTER_OTLP_HEADERS: "a secret=1" }, 1, "OTEL_EXPORTER_OTLP_HEADERS"],
  [{ OTEL_EXPORTER_OTLP_HEADERS: "a=secret%0A" }, 1, "OTEL_EXPORTER_OTLP_HEADERS"],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: "secret:4318" }, 1, "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"],
  [{ OTEL_EXPORTER_OTLP_CERTIFICATE: "no such file" }, 1, "OTEL_EXPORTER_OTLP_CERTIFICATE"],
  [{ OTEL_EXPORTER_OTLP_TIMEOUT: "0", OTEL_BSP_SCHEDULE_DELAY: "99999999999", OTEL_SERVICE_NAME: "" }, 1],
  [{ OTEL_BSP_MAX_QUEUE_SIZE: "-1" }, 1, "OTEL_BSP_MAX_QUEUE_SIZE"],
  [{ OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: "LowMemory" }, 1],
  [{ OTEL_RESOURCE_ATTRIBUTES: "secret" }, 1, "OTEL_RESOURCE_ATTRIBUTES"],
  [{ TRACEPARENT: `00-${TRACE}-${SPAN}-00` }, 0],
  [{ TRACEPARENT: `00-${TRACE}-${SPAN}-00`, OTEL_TRACES_SAMPLER: "always_on" }, 1],
  [{ TRACEPARENT: `00-${TRACE}-${SPAN}-00`, OTEL_PROPAGATORS: "none" }, 1],
  [{ TRACEPARENT: `00-${TRACE}-${SPAN}-01`, OTEL_TRACES_SAMPLER: "parentbased_always_off" }, 1],
  [{ TRACEPARENT: `00-${"0".repeat(32)}-${SPAN}-00` }, 1, "TRACEPARENT"],
])("%j exports %i spans, and the logs", async (variables, count, ...ignored) => {
  const { spans, logs, warnings } = await exported(variables)
  expect([spans().length, logs(), warnings.map((warning) => warning.split(" ")[0])]).toEqual([
    count,
    ["working"],
    ignored,
  ])
  expect(warnings.join()).not.toContain("secret")
})

test("telemetry that is switched off is silent", async () => {
  const { requests, warnings } = await exported({ OTEL_SDK_DISABLED: "True", OTEL_TRACES_SAMPLER: "other" })
  expect([requests, warnings]).toEqual([[], []])
})

test("a signal's own variables come before the common ones", async () => {
  const { sent, requests } = await exported((url) => ({
    OTEL_EXPORTER_OTLP_HEADERS: " a = 1 , b=Basic%20eA==,",
    OTEL_EXPORTER_OTLP_LOGS_HEADERS: "c=3",
    OTEL_EXPORTER_OTLP_LOGS_COMPRESSION: "GZIP",
    OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: "HTTP/protobuf",
    OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: `${url}/counts?key=1`,
    // Effect leaves a batch below 1 KB as it is.
    OTEL_SERVICE_NAME: "long".repeat(300),
  }))
  expect(sent("traces").headers).toMatchObject({ a: "1", b: "Basic eA==", "content-type": "application/x-protobuf" })
  expect(sent("logs").headers).toMatchObject({ c: "3", "content-type": "application/json" })
  expect(String(gunzipSync(sent("logs").body))).toContain("working")
  expect(requests.map(({ path }) => path)).toContain("/counts?key=1")
})

test.each([
  [{}, "hopwise"],
  [{ OTEL_RESOURCE_ATTRIBUTES: "team=maps, service.name=by%20night" }, "by night"],
  [{ OTEL_RESOURCE_ATTRIBUTES: "service.name=night", OTEL_SERVICE_NAME: "day" }, "day"],
])("with %j the service is %s", async (variables, name) => {
  expect((await exported(variables)).resource()["service.name"]).toBe(name)
})

test("the work joins the trace in TRACEPARENT", async () => {
  const { spans } = await exported({ TRACEPARENT: `00-${TRACE}-${SPAN}-03` })
  expect(spans()).toMatchObject([{ traceId: TRACE, parentSpanId: SPAN }])
})

/** Answers each signal's first request by `refuse`. */
function refusingOnce(refuse) {
  const seen = new Set()
  return (response, { path }) => {
    if (seen.has(path)) return response.end("{}")
    seen.add(path)
    response.statusCode = 0
    refuse(response)
  }
}

/** One span, and another once the collector has had the first. */
const twoBatches = ({ requests }) =>
  Effect.gen(function* () {
    yield* Effect.withSpan(Effect.void, "early")
    while (!requests.some(({ path }) => path === "/v1/traces")) yield* Effect.sleep(5)
    yield* Effect.withSpan(Effect.sleep(20), "late")
  })

test.each([
  ["503", (response) => response.writeHead(503).end(), ["early", "late"], 0],
  ["a closed connection", (response) => response.destroy(), ["early", "late"], 0],
  ["400", (response) => response.writeHead(400).end(), ["late"], 1],
  ["silence beyond the timeout", () => {}, ["late"], 1, { OTEL_EXPORTER_OTLP_TIMEOUT: "500" }],
])("after %s, later batches arrive", async (_, refuse, arrived, lost, more) => {
  const { names, warnings } = await exported(
    { OTEL_BSP_SCHEDULE_DELAY: "1", ...more },
    refusingOnce(refuse),
    twoBatches,
  )
  expect([names().sort(), warnings.length]).toEqual([arrived, lost])
})

test("a collector that asks for more time than there is gets no second try", async () => {
  const answer = (response) => response.writeHead(429, { "retry-after": "60" }).end()
  const { requests, warnings } = await exported({ OTEL_EXPORTER_OTLP_TIMEOUT: "300" }, answer)
  expect([requests.filter(({ path }) => path === "/v1/traces").length, warnings.length]).toEqual([1, 1])
})
