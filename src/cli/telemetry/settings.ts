/** What the environment asks of the export, by OpenTelemetry's specification. Effect's own reading of it gives up at the first doubt. */
import { validateHeaderName, validateHeaderValue } from "node:http"
import { unescape as unescapeUrl } from "node:querystring"
import { VERSION } from "../../base/version.js"
import type { Route } from "./collector.js"
import { LONGEST, type Variables } from "./variables.js"

type Signal = "TRACES" | "METRICS" | "LOGS"

/** Where and how one signal goes. */
export interface Export extends Route {
  readonly protobuf: boolean
  readonly headers: Record<string, string> | undefined
  readonly compression: "gzip" | "none" | undefined
  readonly exportInterval: number | undefined
}

interface Batches {
  readonly maxBatchSize: number | undefined
  readonly maxQueueSize: number | undefined
}

interface Sampler {
  readonly ratio: number
  readonly parentBased: boolean
}

interface Parent {
  readonly traceId: string
  readonly spanId: string
  readonly sampled: boolean
}

/** A signal is undefined if it is not exported. */
export interface Settings {
  readonly resource: { readonly attributes: Record<string, string> }
  /** The span of the program that started this one. */
  readonly parent: Parent | undefined
  readonly traces: (Export & Batches & { readonly sampler: Sampler }) | undefined
  readonly metrics: (Export & { readonly temporality: "cumulative" | "delta" }) | undefined
  readonly logs: (Export & Batches) | undefined
}

const TIMEOUT_MS = 10_000
/** How the variables of each signal's timing start, and the one for its interval. */
const TIMING = {
  TRACES: ["OTEL_BSP", "SCHEDULE_DELAY"],
  METRICS: ["OTEL_METRIC", "EXPORT_INTERVAL"],
  LOGS: ["OTEL_BLRP", "SCHEDULE_DELAY"],
} as const
/** The standard's choices of an exporter other than ours. */
const OTHER_EXPORTERS = ["none", "console", "logging", "zipkin", "prometheus", "otlp/stdout"]
const SAMPLERS = ["always_on", "always_off", "traceidratio"].flatMap((name) => [name, `parentbased_${name}`])
/** A later version may have more fields. */
const TRACEPARENT = /^(?!ff)(?!00.{54})[\da-f]{2}-(?!0+-)([\da-f]{32})-(?!0+-)([\da-f]{16})-([\da-f]{2})(?:$|-)/

/** Undefined if telemetry is switched off. */
export function settingsOf(variables: Variables): Settings | undefined {
  if (variables.choice(["OTEL_SDK_DISABLED"], ["true", "false"]) === "true") return undefined
  const [traces, metrics, logs] = (["TRACES", "METRICS", "LOGS"] as const).map((signal) => exportOf(variables, signal))
  const sampler = samplerOf(variables)
  const parent = parentOf(variables)
  return {
    resource: { attributes: attributesOf(variables) },
    // Effect drops the children of a span that is not sampled, before it asks the sampler.
    parent: parent && { ...parent, sampled: parent.sampled || !sampler.parentBased },
    traces: traces && { ...traces, ...batchesOf(variables, "TRACES"), sampler },
    metrics: metrics && { ...metrics, temporality: temporalityOf(variables) },
    logs: logs && { ...logs, ...batchesOf(variables, "LOGS") },
  }
}

function exportOf(variables: Variables, signal: Signal): Export | undefined {
  const url = isWanted(variables, signal) ? endpointOf(variables, signal) : undefined
  if (!url) return undefined
  const names = (option: string): string[] => [`OTEL_EXPORTER_OTLP_${signal}_${option}`, `OTEL_EXPORTER_OTLP_${option}`]
  const [timing, interval] = TIMING[signal]
  const timeouts = [
    variables.whole(names("TIMEOUT"), 0) ?? TIMEOUT_MS,
    variables.whole([`${timing}_EXPORT_TIMEOUT`], 0),
  ]
  return {
    url,
    protobuf: variables.choice(names("PROTOCOL"), ["http/json", "http/protobuf"]) === "http/protobuf",
    headers: variables.pairs(names("HEADERS"), header),
    compression: variables.choice(names("COMPRESSION"), ["gzip", "none"]),
    exportInterval: variables.whole([`${timing}_${interval}`], signal === "METRICS" ? 1 : 0),
    // A timeout of 0 is none.
    timeout: Math.min(...timeouts.map((timeout) => timeout || LONGEST)),
    tls: {
      ca: variables.file(names("CERTIFICATE")),
      cert: variables.file(names("CLIENT_CERTIFICATE")),
      key: variables.file(names("CLIENT_KEY")),
    },
  }
}

function isWanted(variables: Variables, signal: Signal): boolean {
  const name = `OTEL_${signal}_EXPORTER`
  const exporters = variables.words(name) ?? []
  if (exporters.some((exporter) => exporter !== "otlp" && exporter !== "none"))
    variables.warnings.add(`${name} names an exporter that Hopwise lacks: it has only otlp.`)
  return exporters.includes("otlp") || !exporters.some((exporter) => OTHER_EXPORTERS.includes(exporter))
}

/** A signal's own endpoint is used as it is, and the common one gets the signal's path. */
function endpointOf(variables: Variables, signal: Signal): string | undefined {
  const read = (name: string): URL | undefined =>
    variables.first([name], "a URL that starts with http:// or https://", (text) =>
      /^https?:\/\//i.test(text) ? new URL(text) : undefined,
    )
  const own = read(`OTEL_EXPORTER_OTLP_${signal}_ENDPOINT`)
  if (own) return own.href
  const common = read("OTEL_EXPORTER_OTLP_ENDPOINT")
  if (common) common.pathname = `${common.pathname.replace(/\/$/, "")}/v1/${signal.toLowerCase()}`
  return common?.href
}

function header(name: string, encoded: string): [string, string] {
  // Node sends each character of a header as one byte.
  const value = Buffer.from(unescapeUrl(encoded)).toString("latin1")
  validateHeaderName(name)
  validateHeaderValue(name, value)
  return [name, value]
}

function attributesOf(variables: Variables): Record<string, string> {
  const given = variables.pairs(["OTEL_RESOURCE_ATTRIBUTES"], (key, value) => [
    decodeURIComponent(key),
    decodeURIComponent(value),
  ])
  const name = variables.text("OTEL_SERVICE_NAME") ?? (given?.["service.name"] || "hopwise")
  return { "service.version": VERSION, ...given, "service.name": name }
}

const batchesOf = (variables: Variables, signal: Signal): Batches => ({
  maxBatchSize: variables.whole([`${TIMING[signal][0]}_MAX_EXPORT_BATCH_SIZE`], 1),
  maxQueueSize: variables.whole([`${TIMING[signal][0]}_MAX_QUEUE_SIZE`], 1),
})

function samplerOf(variables: Variables): Sampler {
  const name = variables.choice(["OTEL_TRACES_SAMPLER"], SAMPLERS) ?? "parentbased_always_on"
  const share = (text: string): number | undefined =>
    Number(text) >= 0 && Number(text) <= 1 ? Number(text) : undefined
  const ratio = name.endsWith("traceidratio")
    ? (variables.first(["OTEL_TRACES_SAMPLER_ARG"], "a number from 0 to 1", share) ?? 1)
    : Number(name.endsWith("always_on"))
  return { ratio, parentBased: name.startsWith("parentbased_") }
}

/** All our metrics are counters, for which "lowmemory" means deltas. */
function temporalityOf(variables: Variables): "cumulative" | "delta" {
  const name = "OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE"
  const preference = variables.choice([name], ["cumulative", "delta", "lowmemory"]) ?? "cumulative"
  return preference === "cumulative" ? preference : "delta"
}

function parentOf(variables: Variables): Parent | undefined {
  if (variables.words("OTEL_PROPAGATORS")?.includes("tracecontext") === false) return undefined
  return variables.first(["TRACEPARENT"], "a W3C trace context, 00-<trace>-<span>-<flags>", (text) => {
    const [, traceId, spanId, flags] = TRACEPARENT.exec(text) ?? []
    return traceId ? { traceId, spanId, sampled: Number.parseInt(flags, 16) % 2 === 1 } : undefined
  })
}
