import { existsSync, writeFileSync } from "node:fs"
import { delimiter, join } from "node:path"
import { pathToFileURL } from "node:url"
import { chromium } from "playwright-core"
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest"
import { openTables, traffic } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { directedFamilies, families, randomEdges, upTo } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const executablePath = process.env.PATH.split(delimiter)
  .map((dir) => join(dir, "chromium"))
  .find(existsSync)
const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`)
const MARKUP = ["</script><h1>title</h1>", '<img src="x" onerror="document.title = 1">', "<b>bold</b> &amp; <!--"]

describe.skipIf(!executablePath && !process.env.CI)("the report in a browser (needs chromium on PATH)", () => {
  let browser
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: QUIET })
  })
  afterAll(() => browser.close())

  /** Writes a directory's report and opens it offline. The test fails on any error in the page, or any request. */
  async function open(dir) {
    const out = join(scratch(), "report.html")
    expect((await hopwise("report", dir, "--out", out, "--workers", 1)).code).toBe(0)
    const page = await browser.newPage({ offline: true, viewport: { width: 1300, height: 1400 } })
    const faults = []
    page.on("pageerror", (error) => faults.push(error.message))
    page.on("console", (message) => faults.push(message.text()))
    page.on("request", (request) => request.url().endsWith("report.html") || faults.push(request.url()))
    onTestFinished(async () => {
      await page.close()
      expect(faults).toEqual([])
    })
    await page.goto(pathToFileURL(out).href)
    await page.waitForSelector("#stages svg")
    return page
  }

  async function expectRoute(page, dir, from, to) {
    const tables = await openTables(dir)
    const { path, stretch } = tables.route(from, to)
    tables.close()
    expect(await page.locator("#packet li").allTextContents()).toEqual(path)
    expect(Number(await page.textContent("#stretch"))).toBeCloseTo(stretch, 2)
    const shortest = await page.locator("#shortest li").allTextContents()
    expect([shortest[0], shortest.at(-1)]).toEqual([from, to])
    return stretch
  }

  const pick = async (page, from, to) => {
    await page.fill("#from", from)
    await page.fill("#to", to)
  }
  const picked = async (page) => [await page.inputValue("#from"), await page.inputValue("#to")]

  test("one-way links have arrows, and both routes keep to them", async () => {
    const { dir } = await buildInline(directedFamilies["one-way ring"]())
    const page = await open(dir)
    expect(await page.getAttribute("#network", "data-arrows")).toBe("47")
    expect(await page.textContent("main")).toContain("there and back")
    await pick(page, "1", "0")
    await expectRoute(page, dir, "1", "0")
    expect(await page.locator("#shortest li").count()).toBe(47)
  })

  test("the drawing shows each link's load, and a table the busiest", async () => {
    const { dir } = await buildInline(randomEdges(2, 150, 60, upTo(9)))
    const page = await open(dir)
    const rows = []
    const { busiestLinks } = await traffic(dir, { pairs: 5000, onRow: (row) => rows.push(row) })
    const greenPixels = () =>
      page.locator("#network canvas").evaluate((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")
        copy.drawImage(canvas, 0, 0)
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height)
        return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffb8d07f).length
      })
    for (const layer of ["load", "shortestLoad"]) {
      await page.selectOption("#load", layer)
      const loads = rows.map((row) => row[layer]).filter(Boolean)
      await page.waitForSelector(`#network[data-loaded="${loads.length}"][data-largest-load="${Math.max(...loads)}"]`)
      await expect.poll(greenPixels).toBeGreaterThan(1000)
    }
    await page.selectOption("#load", "none")
    await expect.poll(greenPixels).toBe(0)
    const [{ from, to, load, shortestLoad }] = busiestLinks
    const cells = await page.locator("#busiest-links tbody tr:first-child > *").allTextContents()
    expect(cells).toEqual([`${from} – ${to}`, load.toLocaleString("en-US"), shortestLoad.toLocaleString("en-US")])
  })

  test("two nodes, typed or clicked, give the route of the tables, and names stay text", async () => {
    const name = (node) => MARKUP[node] ?? `<i>${node}</i>`
    const edges = randomEdges("page", 150, 90, upTo(9)).map(([u, v, weight]) => [name(u), name(v), weight])
    const { dir } = await buildInline([...edges, ["far", "away", 1]], { out: join(scratch(), "<u>tables") })
    const page = await open(dir)
    expect(await expectRoute(page, dir, ...(await picked(page)))).toBeGreaterThan(1)
    for (const [from, to] of [MARKUP, MARKUP.slice(1)]) {
      await pick(page, from, to)
      await expectRoute(page, dir, from, to)
    }
    await pick(page, MARKUP[0], "far")
    expect(await page.textContent("#outcome")).toContain("Unreachable")
    await pick(page, MARKUP[0], "nobody")
    expect(await page.textContent("#outcome")).toContain("Pick the destination")

    await pick(page, "", "")
    await page.waitForSelector("#network[data-settled]")
    const { width, height } = await page.locator("#network").boundingBox()
    for (const by of [-40, 40]) await page.click("#network", { position: { x: width / 2 + by, y: height / 2 + by } })
    const [from, to] = await picked(page)
    expect(from).not.toBe(to)
    await expectRoute(page, dir, from, to)

    expect(await page.locator("h1").allTextContents()).toEqual(["<u>tables"])
    expect(await page.locator("img, b, u, i:not(.dot)").count()).toBe(0)
    expect(await page.locator(".chart > svg").count()).toBe(4)
  })

  test("a comparison forwards through every scheme", async () => {
    const [graph, out] = ["graph.txt", "comparison"].map((name) => join(scratch(), name))
    writeFileSync(
      graph,
      randomEdges("page", 60, 40)
        .map((edge) => `${edge.join(" ")}\n`)
        .join(""),
    )
    const { json, code } = await hopwise("compare", graph, "--out", out, "--pairs", 200, "--workers", 1, "--json")
    expect({ code, skipped: json.skipped }).toEqual({ code: 0, skipped: [] })
    const page = await open(out)
    expect(await page.locator("#trade-off .curves path").count()).toBe(2)
    for (const width of [390, 800, 1280]) {
      await page.setViewportSize({ width, height: 1400 })
      const card = await page.locator("#results").boundingBox()
      const cells = await page
        .locator("#results td")
        .evaluateAll((all) => all.map((cell) => cell.getBoundingClientRect().right))
      expect(Math.max(...cells)).toBeLessThanOrEqual(Math.min(width, card.x + card.width))
    }
    await pick(page, "3", "41")
    for (const [row, { dir }] of json.results.entries()) {
      await page.locator("tbody tr").nth(row).click()
      await page.waitForSelector(`#outcome[data-build="${dir}"]`)
      await expectRoute(page, join(out, dir), "3", "41")
    }
  })

  test("one node is drawn, and a large network has the charts alone", async () => {
    const lonely = await open((await buildInline(families["one node"]())).dir)
    expect(await lonely.textContent("#stretch")).toBe("1")
    const large = await open((await buildInline(randomEdges("large", 7001, 0))).dir)
    expect(await large.textContent("#explorer")).toContain("too large to draw")
    expect(await large.locator(".chart > svg").count()).toBe(4)
  })
})
