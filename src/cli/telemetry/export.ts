/** Sends a command's spans, counters and logs to the collector that the standard OTEL_ variables name. */
import * as ConfigProvider from "effect/ConfigProvider"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import * as Otlp from "effect/observability/Otlp"
import { Flusher } from "effect/observability/OtlpExporter"
import * as OtlpSerialization from "effect/observability/OtlpSerialization"
import * as References from "effect/References"
import { VERSION } from "../../base/version.js"
import { warn } from "../terminal/output.js"
import { Collector } from "./collector.js"

/** Effect exports a signal only if it is told to, where the standard's default is to. */
const DEFAULTS = {
  OTEL_TRACES_EXPORTER: "otlp",
  OTEL_METRICS_EXPORTER: "otlp",
  OTEL_LOGS_EXPORTER: "otlp",
  OTEL_SERVICE_NAME: "hopwise",
}

/** Whatever goes wrong with the export is one warning. */
export function exporting<A, E, R>(work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
  const collector = new Collector()
  const exporter = Layer.build(exporterTo(collector)).pipe(
    // A first export shows early whether the collector is worth waiting for.
    Effect.tap((context) => Effect.forkScoped(Context.get(context, Flusher).flush)),
    Effect.catchCause(() => {
      collector.problem = "an OTEL_ variable is malformed"
      return Effect.succeed(Context.empty())
    }),
  )
  const tellProblem = Effect.sync(() => {
    if (collector.problem) warn(`Telemetry was not exported (${collector.problem}).`)
  })
  return Effect.flatMap(exporter, (context) => Effect.provideContext(work, context)).pipe(
    Effect.ensuring(Effect.sync(() => collector.windDown())),
    Effect.scoped,
    Effect.ensuring(tellProblem),
  )
}

function exporterTo(collector: Collector): Layer.Layer<Flusher> {
  const given = Object.entries(process.env).filter(([name, value]) => name.startsWith("OTEL_") && value)
  const env: Record<string, string> = { ...DEFAULTS, ...(Object.fromEntries(given) as Record<string, string>) }
  const protobuf = env.OTEL_EXPORTER_OTLP_PROTOCOL === "http/protobuf"
  return Otlp.layerFromConfig({ resource: { serviceVersion: VERSION } }).pipe(
    Layer.provide([FetchHttpClient.layer, protobuf ? OtlpSerialization.layerProtobuf : OtlpSerialization.layerJson]),
    Layer.provide([
      Layer.succeed(FetchHttpClient.Fetch, collector.fetch),
      ConfigProvider.layer(ConfigProvider.fromEnv({ env })),
    ]),
    // Standard output is for results, so the exporter is the only logger.
    Layer.provideMerge(Logger.layer([])),
    Layer.merge(Layer.succeed(References.MinimumLogLevel, "Debug")),
  )
}
