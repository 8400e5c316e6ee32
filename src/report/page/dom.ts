/** Elements are made here, and never from markup: so a node's name is always text. */
import { describeBytes } from "../../base/size.js"

type Child = Node | string | null | false | undefined

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value)
  made.append(...children.filter((child): child is Node | string => Boolean(child)))
  return made
}

export const card = (id: string, title: string, about: string, ...children: Child[]): HTMLElement =>
  element(
    "section",
    { id, class: "card" },
    element("h2", {}, title),
    element("p", { class: "about" }, about),
    ...children,
  )

export const facts = (rows: ReadonlyArray<readonly [term: string, value: string]>): HTMLElement =>
  element(
    "dl",
    {},
    ...rows.map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value))),
  )

export const size = (bytes: number): string => describeBytes(Math.round(bytes)).replace("bytes", "B")

export const font = (style: string): string => `${style} ${getComputedStyle(document.body).fontFamily}`

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D

/** In pixels, at the size of the charts' labels. */
export const labelWidth = (text: string): number => Object.assign(ruler, { font: font("11px") }).measureText(text).width

/** A value, and those who are told of it now and at each change. */
export class Watched<T> {
  private readonly watchers: Array<(value: T) => void> = []

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value
    for (const watcher of this.watchers) watcher(value)
  }

  watch(watcher: (value: T) => void): void {
    this.watchers.push(watcher)
    watcher(this.value)
  }
}

/** The same as in style.css, for charts and the canvas. */
export const COLORS = {
  ink: "#1c2430",
  muted: "#66717f",
  faint: "#c9d0d9",
  accent: "#e4572e",
  blue: "#2467c9",
  teal: "#0f8f7f",
  load: "#7fd0b8",
} as const
