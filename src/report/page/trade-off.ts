/** Size against stretch: a dot for each build, and a curve through those of one scheme. */
import * as Plot from "@observablehq/plot"
import { number } from "../../base/format.js"
import type { BuildData, PageData } from "../data.js"
import { bytesAxis, STYLE } from "./charts.js"
import { COLORS, labelWidth, size } from "./dom.js"

interface Point {
  readonly name: string
  readonly bytes: number
  readonly stretch: number
  readonly color: string
  readonly filled: boolean
  readonly build?: BuildData
}

type Box = readonly [left: number, top: number, right: number, bottom: number]

const MARGINS = { marginTop: 28, marginRight: 16, marginBottom: 40, marginLeft: 40 }

/** A scheme's first build bears its name. Each has the parameters in which the scheme's builds differ. */
function nameOf(build: BuildData, builds: ReadonlyArray<BuildData>): string {
  const siblings = builds.filter(({ scheme }) => scheme === build.scheme)
  const varied = Object.entries(build.params).filter(([key, value]) =>
    siblings.some(({ params }) => params[key] !== value),
  )
  return [
    ...(build === siblings[0] || varied.length === 0 ? [build.scheme] : []),
    ...varied.map((pair) => pair.join("=")),
  ].join(" ")
}

function pointsOf({ builds, fullTable }: PageData): Point[] {
  const points = builds.map((build) => ({
    name: nameOf(build, builds),
    bytes: build.bytes.mean,
    stretch: build.stretch.mean,
    color: build.addressing === "name" ? COLORS.teal : COLORS.blue,
    filled: build.unbeaten || builds.length === 1,
    build,
  }))
  const baselines = [
    {
      name: "full tables",
      ...fullTable.label,
      shown:
        builds.some(({ addressing }) => addressing === "label") &&
        !builds.some(({ scheme }) => scheme === "shortest-path"),
    },
    { name: "full, with names", ...fullTable.name, shown: builds.some(({ addressing }) => addressing === "name") },
  ].filter(({ shown, bytes }) => shown && bytes > 0)
  return [
    ...points,
    ...baselines.map(({ name, bytes }) => ({ name, bytes, stretch: 1, color: COLORS.muted, filled: true })),
  ]
}

export function tradeOff(
  data: PageData,
  chosen: BuildData,
  width: number,
  choose: (build: BuildData) => void,
): Element {
  const points = pointsOf(data)
  const worst = Math.max(1.1, ...points.map(({ stretch }) => stretch))
  const height = Math.min(760, Math.max(300, 30 * data.builds.length))
  const frame = {
    width,
    height,
    ...MARGINS,
    style: STYLE,
    x: bytesAxis(
      "Mean table",
      points.map(({ bytes }) => bytes),
      1.8,
    ),
    y: stretchAxis(worst),
  }
  const scales = Plot.plot(frame)
  const [x, y] = (["x", "y"] as const).map((name) => scales.scale(name)?.apply as (value: number) => number)
  const places = placeLabels(points, ({ bytes, stretch }) => [x(bytes), y(stretch - 1)], [
    MARGINS.marginLeft,
    18,
    width,
    height - MARGINS.marginBottom,
  ])
  const at = { x: "bytes", y: ({ stretch }: Point): number => stretch - 1 }
  const plot = Plot.plot({
    ...frame,
    marks: [
      Plot.line(
        points.filter(({ build }) => data.builds.some((other) => other !== build && other.scheme === build?.scheme)),
        {
          ...at,
          z: ({ build }) => build.scheme,
          sort: "stretch",
          stroke: "color",
          strokeOpacity: 0.45,
          className: "curves",
        },
      ),
      Plot.dot(
        points.filter(({ build }) => build === chosen),
        { ...at, r: 9.5, stroke: COLORS.accent, strokeWidth: 2 },
      ),
      Plot.dot(points, {
        ...at,
        r: 5,
        stroke: "color",
        strokeWidth: 1.6,
        fill: (point) => (point.filled ? point.color : "white"),
      }),
      points.map((point, index) =>
        Plot.text([point], {
          ...at,
          ...places[index],
          text: "name",
          fontSize: 11,
          fill: point.build === chosen ? COLORS.accent : COLORS.ink,
          stroke: "white",
        }),
      ),
      Plot.tip(points, Plot.pointer({ ...at, title: describe })),
    ],
  })
  plot.addEventListener("pointerdown", () => plot.value?.build && choose(plot.value.build), { capture: true })
  return plot
}

/** Most schemes crowd just above 1, so the axis is logarithmic in the excess over 1. */
function stretchAxis(worst: number): Plot.ScaleOptions {
  const constant = Math.min(0.03, (worst - 1) / 2)
  return {
    label: "Mean stretch",
    type: "symlog",
    constant,
    domain: [-constant / 5, 1.2 * (worst - 1)],
    ticks: [0, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 4, 9, 19, 49].filter((excess) => excess <= 1.2 * (worst - 1)),
    tickFormat: (excess) => number(1 + excess, 2),
    grid: true,
  }
}

const describe = ({ name, bytes, stretch, build }: Point): string =>
  `${build?.label ?? name}\nmean table ${size(bytes)}\nmean stretch ${number(stretch, 3)}`

const overlap = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0])) * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]))

/** Puts each label, in turn, on the side of its dot where it covers the least. */
function placeLabels(
  points: Point[],
  pixel: (point: Point) => [number, number],
  frame: Box,
): Array<{ dx: number; dy: number }> {
  const taken = points.map(pixel).map(([x, y]): Box => [x - 8, y - 8, x + 8, y + 8])
  return points.map((point) => {
    const [x, y] = pixel(point)
    const half = labelWidth(point.name) / 2
    const sides = [0, -14, 14].flatMap((dy) => [half + (dy ? 6 : 13), -half - (dy ? 6 : 13)].map((dx) => ({ dx, dy })))
    const options = [...sides, ...[-17, 17, -29, 29].map((dy) => ({ dx: 0, dy }))].map(({ dx, dy }) => {
      const box: Box = [x + dx - half, y + dy - 6, x + dx + half, y + dy + 6]
      const outside = overlap(box, box) - overlap(box, frame)
      return { dx, dy, box, cost: Math.round(taken.reduce((sum, other) => sum + overlap(box, other), 4 * outside)) }
    })
    const { dx, dy, box } = options.reduce((best, option) => (option.cost < best.cost ? option : best))
    taken.push(box)
    return { dx, dy }
  })
}
