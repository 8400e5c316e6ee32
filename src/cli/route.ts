import * as Argument from "effect/cli/Argument"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { attemptAsync } from "../base/attempt.js"
import { UsageError } from "../base/errors.js"
import { counted, number } from "../base/format.js"
import { routes } from "../library/functions.js"
import type { Journey, Route } from "../query/route.js"
import { bulkFlags, PAIRS, pairColumns, runBulk } from "./flags/bulk.js"
import { argument, dir, optional, toggle } from "./flags/common.js"
import { columns, print } from "./terminal/output.js"

const end = (name: string, description: string): Argument.Argument<string | undefined> =>
  argument(name, description).pipe(Argument.optional, Argument.map(Option.getOrUndefined))

const misused = (message: string): Effect.Effect<never, UsageError> =>
  Effect.fail(new UsageError({ message, remedy: "Give two nodes for one route, or --pairs for many." }))

export const routeCommand = Command.make(
  "route",
  {
    dir,
    from: end("from", "The source's name."),
    to: end("to", "The destination's name."),
    handshake: toggle("handshake", "Also show the route of later packets, once both ends have agreed on one."),
    overlay: toggle("overlay", "Also show the waypoints that an overlay would send the packet through."),
    pairs: optional(Flag.String("pairs"), `In place of two nodes. ${PAIRS}`),
    shortest: toggle("shortest", "With --pairs: add the exact distance."),
    path: toggle("path", "With --pairs: add the path."),
    ...pairColumns,
    ...bulkFlags,
  },
  Effect.fnUntraced(function* ({ dir, from, to, handshake, overlay, pairs, ...flags }) {
    if (pairs !== undefined) {
      if (from !== undefined || handshake || overlay)
        return yield* misused("--pairs takes no nodes, --handshake or --overlay.")
      return yield* runBulk({ ...flags, pairs, out: flags.out ?? "-" }, (options) => routes(dir, options))
    }
    if (from === undefined || to === undefined)
      return yield* misused(`Missing required argument: ${from === undefined ? "from" : "to"}.`)
    if (flags.out ?? flags.outFormat) return yield* misused("--out and --out-format need --pairs.")
    const route = yield* attemptAsync(async () =>
      (await import("../query/tables.js")).openTables(dir).route(from, to, { handshake, overlay }),
    )
    yield* print(flags.json, route, describe)
  }),
).pipe(
  Command.withDescription(
    "Forward one packet through the stored tables and show its route, or one for each of many pairs.",
  ),
  Command.withExamples([
    { description: "One packet, hop by hop", command: "hopwise route tables a c" },
    { description: "A route for each row", command: "hopwise route tables --pairs pairs.csv --out routes.parquet" },
  ]),
)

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
