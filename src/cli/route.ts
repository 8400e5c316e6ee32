import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import { counted, number } from "../base/format.js"
import type { Journey, Route } from "../query/route.js"
import { argument, dir, json, toggle } from "./flags/common.js"
import { columns, print } from "./terminal/output.js"

export const routeCommand = Command.make(
  "route",
  {
    dir,
    from: argument("from", "The source's name."),
    to: argument("to", "The destination's name."),
    handshake: toggle("handshake", "Also show the route of later packets, once both ends have agreed on one."),
    overlay: toggle("overlay", "Also show the waypoints that an overlay would send the packet through."),
    json,
  },
  Effect.fnUntraced(function* ({ dir, from, to, json, ...options }) {
    const route = yield* attemptAsync(async () =>
      (await import("../query/tables.js")).openTables(dir).route(from, to, options),
    )
    yield* print(json, route, describe)
  }),
).pipe(Command.withDescription("Forward one packet through the stored tables and show its route."))

const describe = (route: Route): string[] =>
  route.outcome === "Unreachable"
    ? [describeUnreachable(route)]
    : [
        ...describeJourney(route, route.shortest),
        ...describeWayBack(route),
        ...describeHandshake(route),
        ...describeOverlay(route),
      ]

const describeUnreachable = ({ from, to, shortestBack }: Route): string =>
  `Unreachable: no path leads from ${from} to ${to}${shortestBack === undefined ? "" : " and back"}.`

const describeWayBack = ({ shortestBack }: Route): string[] =>
  shortestBack ? [`The shortest way back is ${shortestBack}; the promise is for there and back together.`] : []

const describeOverlay = ({ waypoints }: Route): string[] =>
  waypoints ? ["", `Overlay waypoints: ${waypoints.join(" → ")}`] : []

const describeHandshake = ({ handshake, shortest }: Route): string[] =>
  handshake ? ["", "After the handshake:", ...describeJourney(handshake, shortest)] : []

const describeJourney = ({ path, length, stretch, phases }: Journey, shortest: number | null): string[] => [
  path.join(" → "),
  ...columns(
    phases.map(({ phase, from, to, hops }) => [phase, `${from} → ${to}`, counted(hops, "hop")]),
    "  ",
  ),
  `${counted(path.length - 1, "hop")}, length ${length}; the shortest is ${shortest}, so the stretch is ${number(stretch ?? 1, 3)}.`,
]
