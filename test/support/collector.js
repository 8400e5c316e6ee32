// An OpenTelemetry collector on loopback, which keeps what it is sent.
import { once } from "node:events"
import { createServer } from "node:http"
import { buffer } from "node:stream/consumers"

const plain = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]))

/** `answer` gets each response and its request. The readers of signals pass over what it refuses. */
export async function openCollector(answer = (response) => response.end("{}")) {
  const requests = []
  const server = createServer(async (request, response) => {
    requests.push({ path: request.url, headers: request.headers, body: await buffer(request), response })
    answer(response, requests.at(-1))
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  const items = (signal, Kind, kind) =>
    requests
      .filter(({ path, response }) => path === `/v1/${signal}` && response.statusCode === 200)
      .flatMap(({ body }) => JSON.parse(body)[`resource${Kind}`])
      .flatMap((resource) => resource[`scope${Kind}`].flatMap((scope) => scope[kind]))
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    spans: () => items("traces", "Spans", "spans").map((span) => ({ ...span, attributes: plain(span.attributes) })),
    resource: () =>
      plain(JSON.parse(requests.find(({ path }) => path === "/v1/traces").body).resourceSpans[0].resource.attributes),
    logs: () => items("logs", "Logs", "logRecords").map(({ body }) => body.stringValue),
    /** The latest value of each. */
    counters: () =>
      Object.fromEntries(
        items("metrics", "Metrics", "metrics").map(({ name, sum }) => [
          name,
          Number(sum.dataPoints[0].asDouble ?? sum.dataPoints[0].asInt),
        ]),
      ),
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
