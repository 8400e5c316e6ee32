/** The drawing of the network, with its load below it and two routes on top. */

import ForceGraph from "force-graph"
import { append } from "../../base/arrays.js"
import { degree, type Graph, isOneWay } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"
import type { Drawing } from "../data.js"
import { COLORS, font } from "./dom.js"
import type { Path, Routes } from "./packets.js"

type Dot = { id: number; x: number; y: number }
type Link = { source: number; target: number; weight: number; oneWay: boolean }
type Band = readonly [tail: number, head: number]
type Pen = CanvasRenderingContext2D

interface Scene {
  readonly ends: ReadonlyArray<number | undefined>
  readonly routes: Routes | undefined
}

/** In screen pixels: how near a click must be to a node, and how far it may move before it is a drag. */
const REACH = 48
const SLIP = 5
const LONGEST_LABEL = 28
/** In screen pixels, for the largest load; and how many widths there are up to that. */
const WIDEST_BAND = 9
const BAND_WIDTHS = 24

function drawnLinks(graph: Graph): Link[] {
  const { nodeCount, firstArc, head, weight } = graph
  const links: Link[] = []
  for (let source = 0; source < nodeCount; source++) {
    for (let arc = firstArc[source]; arc < firstArc[source + 1]; arc++) {
      const oneWay = isOneWay(graph, source, head[arc])
      if (oneWay || source < head[arc]) links.push({ source, target: head[arc], weight: weight[arc], oneWay })
    }
  }
  return links
}

export class NetworkView {
  private readonly graph: Graph
  private readonly dots: Dot[]
  private readonly view: ForceGraph<Dot, Link>
  /** The tail and head of each one-way link. */
  private readonly arrows: Array<readonly [number, number]>
  private scene: Scene = { ends: [], routes: undefined }
  private hovered: number | undefined
  /** The user has zoomed or panned, so the view no longer follows the layout. */
  private steered = false

  constructor(
    private readonly host: HTMLElement,
    { graph, positions, forces }: Drawing,
    onPick: (node: number) => void,
  ) {
    this.graph = graph
    this.dots = Array.from({ length: graph.nodeCount }, (_, id) => ({
      id,
      x: positions[2 * id],
      y: positions[2 * id + 1],
    }))
    const links = drawnLinks(graph)
    // The library replaces a link's ends by its own objects.
    this.arrows = links.filter(({ oneWay }) => oneWay).map(({ source, target }) => [source, target])
    host.dataset.arrows = String(this.arrows.length)
    const size = Math.max(1.1, Math.min(4, 60 / Math.sqrt(graph.nodeCount)))
    // Where edges cross in thousands, they must not drown the routes.
    const opacity = forces === "repulsion" ? Math.min(0.4, 0.04 + 400 / links.length) : 0.45
    // The library's own pointer handling shows labels as markup, so it stays off.
    this.view = new ForceGraph<Dot, Link>(host)
      .enablePointerInteraction(false)
      .linkColor(() => `rgba(102, 113, 127, ${opacity})`)
      .linkWidth(0.8)
      .nodeCanvasObject((dot, pen, zoom) =>
        disc(pen, dot, (size * (1 + degree(graph, dot.id)) ** 0.25 * 0.75) / zoom, "#8793a3"),
      )
      .cooldownTicks(forces === "none" ? 0 : 150)
      .d3AlphaDecay(0.03)
      .onEngineTick(() => this.fit())
      .onEngineStop(() => {
        this.fit()
        host.dataset.settled = ""
      })
    this.setForces(links, forces)
    this.view.graphData({ nodes: this.dots, links })
    this.listen(onPick)
  }

  show(scene: Scene): void {
    this.scene = scene
    // Setting a painter makes the library draw a frame.
    this.view.onRenderFramePost((pen, zoom) => this.paintScene(pen, zoom)).nodeRelSize(this.view.nodeRelSize())
  }

  /** `most` is the load of the widest band. The two arcs of a link are one band, of the larger load. */
  showLoad(loads: Float64Array | undefined, most: number): void {
    const { nodeCount, firstArc, head } = this.graph
    const byWidth = new Map<number, Band[]>()
    let [count, largest] = [0, 0]
    for (let tail = 0; loads && tail < nodeCount; tail++) {
      for (let arc = firstArc[tail]; arc < firstArc[tail + 1]; arc++) {
        if (loads[arc] === 0) continue
        append(byWidth, Math.ceil((BAND_WIDTHS * loads[arc]) / most), [tail, head[arc]])
        largest = Math.max(largest, loads[arc])
        count++
      }
    }
    Object.assign(this.host.dataset, { loaded: String(count), largestLoad: String(largest) })
    this.view.onRenderFramePre((pen, zoom) => {
      pen.save()
      for (const [width, bands] of byWidth) {
        pen.beginPath()
        for (const [from, to] of bands) {
          pen.moveTo(this.dots[from].x, this.dots[from].y)
          pen.lineTo(this.dots[to].x, this.dots[to].y)
        }
        Object.assign(pen, {
          strokeStyle: COLORS.load,
          lineWidth: (WIDEST_BAND * width) / BAND_WIDTHS / zoom,
          lineCap: "round",
        }).stroke()
      }
      pen.restore()
    })
    this.show(this.scene)
  }

  private setForces(links: Link[], forces: Drawing["forces"]): void {
    const charge = this.view.d3Force("charge")
    if (forces !== "lengths") return void charge?.strength(-25).distanceMax(60 * Math.sqrt(this.dots.length))
    const span = ({ source, target }: Link): number =>
      Math.hypot(this.dots[source].x - this.dots[target].x, this.dots[source].y - this.dots[target].y)
    const scale = links.reduce((sum, link) => sum + span(link), 0) / links.reduce((sum, { weight }) => sum + weight, 0)
    this.view
      .d3Force("link")
      ?.distance(({ weight }: Link) => scale * weight)
      .iterations(3)
    charge?.strength(-14).distanceMax(120)
  }

  private fit(): void {
    if (!this.steered) this.view.zoomToFit(0, 28)
  }

  private listen(onPick: (node: number) => void): void {
    const { host } = this
    const hover = (node: number | undefined): void => {
      if (node === this.hovered) return
      this.hovered = node
      host.style.cursor = node === undefined ? "grab" : "pointer"
      this.show(this.scene)
    }
    host.addEventListener("pointermove", (event) => {
      this.steered ||= event.buttons > 0
      hover(this.nodeAt(event))
    })
    host.addEventListener("pointerleave", () => hover(undefined))
    host.addEventListener(
      "wheel",
      () => {
        this.steered = true
      },
      { capture: true, passive: true },
    )
    // The library swallows a click during which the pointer moved at all.
    host.addEventListener("pointerdown", (down) => {
      host.onpointerup = (up) => {
        const slip = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY)
        const node = up.button === 0 && slip <= SLIP ? this.nodeAt(up) : undefined
        if (node !== undefined) onPick(node)
      }
    })
    new ResizeObserver(() => {
      this.view.width(host.clientWidth).height(host.clientHeight)
      this.fit()
    }).observe(host)
  }

  private nodeAt({ offsetX, offsetY }: MouseEvent): number | undefined {
    const { x, y } = this.view.screen2GraphCoords(offsetX, offsetY)
    const gap = (dot: Dot): number => Math.hypot(dot.x - x, dot.y - y)
    const nearest = this.dots.reduce((best, dot) => (gap(dot) < gap(best) ? dot : best))
    return gap(nearest) * this.view.zoom() <= REACH ? nearest.id : undefined
  }

  private paintScene(pen: Pen, zoom: number): void {
    const { ends, routes } = this.scene
    const stroke = (path: Path | undefined, color: string, width: number): void => {
      pen.beginPath()
      for (const node of path?.nodes ?? []) pen.lineTo(this.dots[node].x, this.dots[node].y)
      Object.assign(pen, { strokeStyle: color, lineWidth: width / zoom, lineJoin: "round", lineCap: "round" }).stroke()
    }
    pen.save()
    for (const [tail, head] of this.arrows) arrow(pen, this.dots[tail], this.dots[head], 7 / zoom, COLORS.muted)
    stroke(routes?.shortest, `${COLORS.blue}70`, 9)
    stroke(routes?.packet, COLORS.accent, 3)
    for (const node of routes?.packet?.nodes ?? []) disc(pen, this.dots[node], 2.8 / zoom, COLORS.accent)
    const directedRoute = (this.graph.directed && routes?.packet?.nodes) || []
    for (let hop = 1; hop < directedRoute.length; hop++) {
      arrow(pen, this.dots[directedRoute[hop - 1]], this.dots[directedRoute[hop]], 12 / zoom, COLORS.accent)
    }
    for (const [at, node] of [...ends, this.hovered].entries()) {
      if (node === undefined) continue
      disc(pen, this.dots[node], 7 / zoom, COLORS.ink)
      if (at === 0) disc(pen, this.dots[node], 4 / zoom, "white")
      tag(pen, this.dots[node], zoom, nameOf(this.graph.names, node))
    }
    pen.restore()
  }
}

function disc(pen: Pen, { x, y }: Dot, radius: number, color: string): void {
  pen.beginPath()
  pen.arc(x, y, radius, 0, 2 * Math.PI)
  pen.fillStyle = color
  pen.fill()
}

/** An arrowhead in the middle of a link, of at most half its length. */
function arrow(pen: Pen, tail: Dot, head: Dot, size: number, color: string): void {
  const share = Math.min(0.25, size / 2 / Math.hypot(head.x - tail.x, head.y - tail.y))
  const [dx, dy] = [share * (head.x - tail.x), share * (head.y - tail.y)]
  const [x, y] = [(tail.x + head.x) / 2, (tail.y + head.y) / 2]
  pen.beginPath()
  pen.moveTo(x + dx, y + dy)
  for (const side of [-0.8, 0.8]) pen.lineTo(x - dx + side * dy, y - dy - side * dx)
  pen.fillStyle = color
  pen.fill()
}

function tag(pen: Pen, { x, y }: Dot, zoom: number, name: string): void {
  const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name
  pen.save()
  pen.translate(x, y)
  pen.scale(1 / zoom, 1 / zoom)
  Object.assign(pen, { font: font("600 12px"), textAlign: "center", textBaseline: "middle" })
  const width = pen.measureText(text).width + 14
  pen.beginPath()
  pen.roundRect(-width / 2, -31, width, 20, 5)
  pen.fillStyle = COLORS.ink
  pen.fill()
  pen.fillStyle = "white"
  pen.fillText(text, 0, -20.5)
  pen.restore()
}
