/** The parts of the page that are words and numbers. */
import {
  counted,
  duration,
  noteRows,
  number,
  PEAK_LOAD_NOTE,
  peakLoad,
  percent,
  ROUND_TRIP_NOTE,
} from "../../base/format.js"
import type { BuildData, PageData } from "../data.js"
import { card, element, facts, size, type Watched } from "./dom.js"

const promiseOf = ({ stretchBound, allSources }: BuildData): string =>
  `${allSources ? "" : "† "}${number(stretchBound, 4)}`
const timeOf = ({ seconds, resumed }: BuildData): string =>
  seconds === null ? "–" : `${resumed ? "> " : ""}${duration(seconds)}`

export function heading({ title, directed, nodes, edges, components, builds }: PageData): HTMLElement {
  const what = builds.length > 1 ? `${builds.length} builds compared` : builds[0].label
  const sizes = [
    counted(nodes, "node"),
    counted(edges, directed ? "arc" : "edge"),
    ...(components > 1 ? [counted(components, "component")] : []),
  ]
  return element(
    "header",
    {},
    element(
      "div",
      {},
      element("p", { class: "brand" }, "Hopwise report"),
      element("h1", {}, title),
      element("p", { class: "about" }, [...sizes, what].join(" · ")),
    ),
  )
}

export function keyFigures(build: BuildData, { fullTable, directed }: PageData): HTMLElement {
  const full = fullTable[build.addressing]
  const figure = (value: string, meaning: string): HTMLElement =>
    element("div", {}, element("strong", {}, value), element("span", {}, meaning))
  return element(
    "div",
    { class: "figures" },
    element("p", {}, build.label),
    figure(promiseOf(build), directed ? "promised, there and back" : "promised stretch"),
    figure(build.stretch.mean.toFixed(3), directed ? "mean stretch, one way" : "mean stretch"),
    figure(size(build.bytes.mean), "mean table"),
    full.bytes > 0 &&
      figure(
        percent(build.bytes.mean / full.bytes),
        `of a full table${build.addressing === "name" ? " with names" : ""}`,
      ),
  )
}

export function notices({ directed, limits, recommendation, builds }: PageData): HTMLElement[] {
  const broken = builds
    .filter(({ ok }) => !ok)
    .map(({ label }) =>
      element(
        "p",
        { class: "notice broken" },
        `A packet broke the promise of ${label}. Run hopwise verify on its directory.`,
      ),
    )
  const always = directed ? [...broken, element("p", { class: "notice" }, ROUND_TRIP_NOTE)] : broken
  const wishes = [
    limits?.maxStretch != null && `stretch at most ${limits.maxStretch}`,
    limits?.maxMeanStretch != null && `mean stretch at most ${limits.maxMeanStretch}`,
    limits?.maxTableBytes != null && `tables of at most ${size(limits.maxTableBytes)}`,
    limits?.maxEntries != null && `tables of at most ${number(limits.maxEntries)} entries`,
    limits?.nameIndependent && "routing on names alone",
  ].filter(Boolean)
  if (wishes.length === 0) return always
  const advice = recommendation
    ? [`For ${wishes.join(", ")}, build `, element("code", {}, recommendation.command)]
    : [`No scheme offers ${wishes.join(", ")}.`]
  return [...always, element("p", { class: "notice" }, ...advice)]
}

export function buildFacts(build: BuildData): HTMLElement {
  const spread = (format: (value: number) => string, { mean, median, max }: BuildData["bytes"]): string =>
    `mean ${format(mean)} · median ${format(median)} · largest ${format(max)}`
  return card(
    "results",
    "The build",
    build.allSources
      ? "Stretch is measured by forwarding sampled packets through the stored tables."
      : "† The promise is only for packets from some nodes.",
    facts([
      ["a sender needs", build.addressing === "name" ? "only the destination's name" : "the destination's label"],
      [
        "stretch",
        `mean ${number(build.stretch.mean, 3)} · worst ${number(build.stretch.max, 3)} · promised ${promiseOf(build)}`,
      ],
      ["entries a node", spread(number, build.entries)],
      ["bytes a node", spread(size, build.bytes)],
      ["largest header", size(build.maxHeaderBytes)],
      ["build time", timeOf(build)],
      ...noteRows(build.notes),
    ]),
  )
}

const COLUMNS: ReadonlyArray<readonly [string, (build: BuildData) => string]> = [
  ["Promise", promiseOf],
  ["Mean stretch", ({ stretch }) => stretch.mean.toFixed(3)],
  ["Worst stretch", ({ stretch }) => stretch.max.toFixed(2)],
  ["Peak load", peakLoad],
  ["Mean entries", ({ entries }) => number(entries.mean, 0)],
  ["Mean table", ({ bytes }) => size(bytes.mean)],
  ["Largest table", ({ bytes }) => size(bytes.max)],
  ["Header", ({ maxHeaderBytes }) => size(maxHeaderBytes)],
  ["Build", timeOf],
]

export const dot = (kind: string, filled: boolean): HTMLElement =>
  element("i", { class: `dot ${kind}${filled ? " filled" : ""}` })

export function resultsTable({ builds }: PageData, chosen: Watched<BuildData>): HTMLElement {
  const rows = builds.map((build) => {
    const params = element("small", {}, build.label.slice(build.scheme.length).replace(/[()]/g, ""))
    const name = element("button", { type: "button" }, dot(build.addressing, build.unbeaten), build.scheme, params)
    const row = element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      ...COLUMNS.map(([title, cell]) => element("td", { "data-title": title }, cell(build))),
    )
    row.addEventListener("click", () => chosen.set(build))
    chosen.watch((now) => row.classList.toggle("chosen", now === build))
    return row
  })
  const titles = ["Scheme", ...COLUMNS.map(([title]) => title)].map((title) => element("th", { scope: "col" }, title))
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...rows))
  const about = [
    "Choose a scheme to see it below.",
    PEAK_LOAD_NOTE,
    builds.some(({ allSources }) => !allSources) && "† Only for packets from some nodes.",
    builds.some(({ resumed }) => resumed) && "> The last run of a resumed build.",
  ]
  return card("results", "Results", about.filter(Boolean).join(" "), table)
}

export const notBuilt = ({ skipped }: PageData): HTMLElement | false =>
  skipped.length > 0 &&
  card(
    "skipped",
    "Not shown",
    "Schemes that don't suit the graph or the limits, and builds that are left out.",
    facts(skipped.map(({ label, reason }) => [label, reason])),
  )
