/** Sends a command's spans, counters and logs to the collector that the standard OTEL_ variables name. */
import * as ConfigProvider from "effect/ConfigProvider"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import type { HttpClient } from "effect/http/HttpClient"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import { Flusher, layerFlusher } from "effect/observability/OtlpExporter"
import * as OtlpLogger from "effect/observability/OtlpLogger"
import * as OtlpMetrics from "effect/observability/OtlpMetrics"
import { layerJson, layerProtobuf, type OtlpSerialization } from "effect/observability/OtlpSerialization"
import * as OtlpTracer from "effect/observability/OtlpTracer"
import * as References from "effect/References"
import * as Tracer from "effect/Tracer"
import { Collector } from "./collector.js"
import { type Export, type Settings, settingsOf } from "./settings.js"
import { Variables } from "./variables.js"

/** Each variable that can't be obeyed costs a warning, and whatever goes wrong with the export one more. */
export function exporting<A, E, R>(
  work: Effect.Effect<A, E, R>,
  env: NodeJS.ProcessEnv,
  warn: (message: string) => void,
): Effect.Effect<A, E, R> {
  const variables = new Variables(env)
  const settings = settingsOf(variables)
  if (!settings) return work
  for (const warning of variables.warnings) warn(warning)
  const collector = new Collector()
  const traced = settings.parent ? Effect.withParentSpan(work, Tracer.externalSpan(settings.parent)) : work
  const tellProblem = Effect.sync(() => {
    if (collector.problem) warn(`Telemetry was not exported in full (${collector.problem}).`)
  })
  return Layer.build(exporterTo(collector, settings)).pipe(
    // A first export shows early whether the collector is worth waiting for.
    Effect.tap((context) => Effect.forkScoped(Context.get(context, Flusher).flush)),
    Effect.flatMap((context) => Effect.provideContext(traced, context)),
    Effect.ensuring(Effect.sync(() => collector.windDown())),
    Effect.scoped,
    Effect.ensuring(tellProblem),
  )
}

function exporterTo(collector: Collector, { resource, traces, metrics, logs }: Settings): Layer.Layer<Flusher> {
  const signal = <S extends Export>(
    settings: S | undefined,
    layer: (options: S & Pick<Settings, "resource">) => Layer.Layer<Flusher, never, HttpClient | OtlpSerialization>,
  ): Layer.Layer<Flusher> =>
    settings
      ? layer({ ...settings, resource }).pipe(
          Layer.provide([Layer.fresh(FetchHttpClient.layer), settings.protobuf ? layerProtobuf : layerJson]),
          Layer.provide(Layer.succeed(FetchHttpClient.Fetch, collector.fetchBy(settings))),
        )
      : layerFlusher
  return Layer.mergeAll(
    signal(traces, OtlpTracer.layer),
    signal(metrics, OtlpMetrics.layer),
    signal(logs, OtlpLogger.layer),
  ).pipe(
    // Effect would read some of the variables again.
    Layer.provide(ConfigProvider.layer(ConfigProvider.fromEnv({ env: {} }))),
    // Standard output is for results, so the exporter is the only logger.
    Layer.provideMerge(Logger.layer([])),
    Layer.merge(Layer.succeed(References.MinimumLogLevel, "Debug")),
  )
}
