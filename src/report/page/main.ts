/** The report's page. scripts/build-page.js bundles it with its libraries. */
import type { BuildData, PageData } from "../data.js"
import { sizeDistribution, stageTimes, stretchDistribution } from "./charts.js"
import { card, element, Watched } from "./dom.js"
import { explorer } from "./explorer.js"
import { buildFacts, dot, heading, keyFigures, notBuilt, notices, resultsTable } from "./summary.js"
import { tradeOff } from "./trade-off.js"
import { trafficCard } from "./traffic.js"

const data: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "")
const { builds } = data

/** The recommended build, or else the smallest of those with the best promise short of full tables. */
const chosen = new Watched<BuildData>(
  builds.find(({ dir }) => dir === data.recommendation?.dir) ??
    builds.find(({ stretchBound }) => stretchBound >= 3) ??
    builds[0],
)

/** A place for a chart, which is drawn again when the choice or the width changes. */
function chart(draw: (build: BuildData, width: number) => Element): HTMLElement {
  const host = element("div", { class: "chart" })
  let width = 0
  const redraw = (): void => {
    if (width > 0) host.replaceChildren(draw(chosen.value, width))
  }
  new ResizeObserver(() => {
    if (host.clientWidth === width) return
    width = host.clientWidth
    redraw()
  }).observe(host)
  chosen.watch(redraw)
  return host
}

const legend = (): HTMLElement =>
  element(
    "p",
    { class: "legend" },
    element("span", {}, dot("label", true), "by label"),
    element("span", {}, dot("name", true), "by name alone"),
    element(
      "span",
      {},
      dot("any", false),
      `another scheme beats it${builds.every(({ allSources }) => allSources) ? "" : ", or †"}`,
    ),
  )

async function render(): Promise<void> {
  const several = builds.length > 1
  const header = heading(data)
  const figures = header.appendChild(element("div"))
  chosen.watch((build) => figures.replaceChildren(keyFigures(build, data)))
  const others = several ? " The other schemes are grey." : ""
  const sizeAndStretch = chart((build, width) => tradeOff(data, build, width, (next) => chosen.set(next)))
  const page = element(
    "main",
    {},
    header,
    ...notices(data),
    element(
      "div",
      { class: "row two" },
      card(
        "trade-off",
        "Size against stretch",
        "Smaller tables are to the left, and shorter routes below. A line joins the builds of one scheme.",
        sizeAndStretch,
        several && legend(),
      ),
      several ? resultsTable(data, chosen) : buildFacts(builds[0]),
    ),
    await explorer(data, chosen),
    trafficCard(chosen, data.directed),
    element(
      "div",
      { class: "row three" },
      card(
        "stretches",
        "Stretch",
        `Between random pairs.${others}`,
        chart((build, width) => stretchDistribution(data, build, width)),
      ),
      card(
        "sizes",
        "Table size",
        `Over all nodes.${others}`,
        chart((build, width) => sizeDistribution(data, build, width)),
      ),
      card("stages", "Time per stage", "Stages that don't depend on each other overlap.", chart(stageTimes)),
    ),
    notBuilt(data),
    element("footer", {}, `Stretch is a route's length over the shortest path's. Made by Hopwise ${data.version}.`),
  )
  document.title = `${data.title} · Hopwise report`
  document.body.append(page)
}

void render()
