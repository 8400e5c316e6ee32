/** The distributions of stretch and size, and the time of each stage. The chosen build stands out from the others. */
import * as Plot from "@observablehq/plot"
import type { BuildData, PageData } from "../data.js"
import { COLORS, element, labelWidth, size } from "./dom.js"

export const STYLE = { fontFamily: "inherit", fontSize: "11px", color: COLORS.muted, overflow: "visible" }

const HEIGHT = 240
const MOST_STAGES = 10

type Curve = Array<[value: number, share: number]>

/** Logarithmic, with round ticks and a factor of `margin` to spare at each end. */
export function bytesAxis(label: string, values: ReadonlyArray<number>, margin: number): Plot.ScaleOptions {
  const [low, high] = [Math.min(...values) / margin, Math.max(...values) * margin]
  const steps = high / low > 3000 ? [1] : high / low > 100 ? [1, 3] : [1, 2, 5]
  const round = Array.from({ length: 12 }, (_, power) => steps.map((step) => step * 10 ** power)).flat()
  const ticks = round.filter((tick) => tick >= low && tick <= high)
  return { label, type: "log", domain: [low, high], ticks, tickFormat: size, grid: true }
}

function cumulative(curves: Curve[], chosen: Curve, x: Plot.ScaleOptions, share: string, width: number): Element {
  const line = { curve: "step-after", clip: true } as const
  return Plot.plot({
    width,
    height: HEIGHT,
    marginBottom: 38,
    marginTop: 26,
    style: STYLE,
    x,
    y: { label: share, domain: [0, 1.01], ticks: 5, tickFormat: "%", grid: true },
    marks: [
      curves.map((curve) => Plot.line(curve, { ...line, stroke: COLORS.faint, strokeWidth: 1 })),
      Plot.areaY(chosen, { ...line, x: "0", y: "1", fill: COLORS.accent, fillOpacity: 0.1 }),
      Plot.line(chosen, { ...line, stroke: COLORS.accent, strokeWidth: 2.2 }),
    ],
  })
}

export function stretchDistribution({ builds }: PageData, chosen: BuildData, width: number): Element {
  const curveOf = ({ histogram }: BuildData): Curve => {
    const total = histogram.reduce((sum, [, pairs]) => sum + pairs, 0)
    let below = 0
    return histogram.map(([stretch, pairs]) => {
      below += pairs
      return [stretch, below / total]
    })
  }
  // A few very long routes must not squeeze the rest against the axis.
  const end = Math.max(1.1, curveOf(chosen).find(([, share]) => share >= 0.998)?.[0] ?? 1)
  const whole = (build: BuildData): Curve => [[1, 0], ...curveOf(build), [Math.max(end, build.stretch.max) + 0.01, 1]]
  const x = { label: "Stretch", domain: [1 - (end - 1) / 100, end], ticks: 6, grid: true }
  return cumulative(builds.map(whole), whole(chosen), x, "Packets with at most this", width)
}

export function sizeDistribution({ builds }: PageData, chosen: BuildData, width: number): Element {
  const end = 1.3 * Math.max(...builds.map(({ bytes }) => bytes.max))
  const curveOf = ({ sizes }: BuildData): Curve => [
    [sizes[0], 0],
    ...new Map(sizes.map((bytes, rank) => [bytes, rank / (sizes.length - 1)])),
    [end, 1],
  ]
  const x = bytesAxis(
    "Table",
    builds.flatMap(({ sizes, bytes }) => [sizes[0], bytes.max]),
    1.3,
  )
  return cumulative(builds.map(curveOf), curveOf(chosen), x, "Nodes with at most this", width)
}

/** Rounds and levels of one stage count together, and so do the quickest stages when there are many. */
function stageTotals({ stages }: BuildData): Array<[stage: string, seconds: number]> {
  const totals = new Map<string, number>()
  for (const { stage, seconds } of stages) {
    const name = stage.replace(/,? \d+\b/g, "")
    totals.set(name, (totals.get(name) ?? 0) + seconds)
  }
  if (totals.size <= MOST_STAGES) return [...totals]
  const rest = new Map([...totals].sort((a, b) => b[1] - a[1]).slice(MOST_STAGES - 1))
  const others = [...rest.values()].reduce((a, b) => a + b)
  return [...[...totals].filter(([name]) => !rest.has(name)), [`${rest.size} others`, others]]
}

export function stageTimes(chosen: BuildData, width: number): Element {
  const totals = stageTotals(chosen)
  if (totals.length === 0)
    return element("p", { class: "empty" }, "The build's run.json is missing, and with it the times.")
  const time = ([, seconds]: [string, number]): string =>
    seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`
  return Plot.plot({
    width,
    height: Math.min(HEIGHT, 16 + 34 * totals.length),
    marginLeft: 14 + Math.max(...totals.map(([name]) => labelWidth(name))),
    marginRight: 52,
    marginTop: 10,
    marginBottom: 6,
    style: STYLE,
    x: { axis: null },
    y: { label: null, domain: totals.map(([name]) => name), tickSize: 0, padding: 0.3 },
    marks: [
      Plot.barX(totals, { x: "1", y: "0", fill: COLORS.accent, fillOpacity: 0.85, rx: 2 }),
      Plot.text(totals, { x: "1", y: "0", text: time, textAnchor: "start", dx: 6, fill: COLORS.ink }),
    ],
  })
}
