/** A column or attribute with few different values, such as `oneway`. Its meaning is judged when all have been seen. */
import { Growable } from "../../base/arrays.js"
import type { Place } from "../faults.js"
import { isMissing } from "../records/missing.js"
import { follow } from "../records/words.js"

/** Any further value counts as the last. No convention has so many. */
const MOST_VALUES = 256

/** All of a link's tags in one cell: as a record, as JSON, or as the hstore that GDAL writes. */
export const holdsTags = (name: string): boolean => /^((other|all|osm)_?)?tags$/i.test(name)

const oneWayTag = (tags: unknown): unknown =>
  typeof tags === "string" ? /["']oneway["'] ?(?:=>|:) ?["']?([^"',}]*)/.exec(tags)?.[1] : follow(tags, ["oneway"])

export class Mark {
  /** The different values as text, and where each first stands. The first is "", for no value. */
  readonly values = [""]
  readonly places: Place[] = [0]
  /** What the file declares for edges without a value. */
  private fallback = 0
  private readonly known = new Map<unknown, number>()
  private readonly codes = new Growable(Uint8Array)

  /** Its name, or else the tag that it takes out of a column of tags. */
  readonly says: string

  constructor(readonly name: string) {
    this.says = holdsTags(name) ? "oneway" : name
  }

  add(edge: number, value: unknown, place: Place): void {
    while (this.codes.length <= edge) this.codes.push(0)
    this.codes.values[edge] = this.codeOf(this.says === this.name ? value : oneWayTag(value), place)
  }

  setDefault(value: unknown): void {
    this.fallback = this.codeOf(value, 1)
  }

  /** The place of the edge's value in `values`. */
  at(edge: number): number {
    return (edge < this.codes.length && this.codes.values[edge]) || this.fallback
  }

  /** Whether one of so many edges has no value. */
  hasGaps(edges: number): boolean {
    return this.fallback === 0 && (this.codes.length < edges || this.codes.view().includes(0))
  }

  private codeOf(value: unknown, place: Place): number {
    const key = value instanceof Object ? "(a list or record)" : value
    const known = this.known.get(key)
    if (known !== undefined) return known
    if (this.known.size >= MOST_VALUES - 1) return this.values.length - 1
    const text = String(key ?? "")
      .trim()
      .replace(/^(-?\d+)[.,]0+$/, "$1")
    let code = isMissing(text) ? 0 : this.values.indexOf(text)
    if (code < 0) {
      code = this.values.push(text) - 1
      this.places.push(place)
    }
    this.known.set(key, code)
    return code
  }
}

/** Spreadsheets write truth values in their own language. */
export const isYes = (value: string): boolean =>
  /^(yes|y|true|t|1|x|on|wahr|vrai|verdadero|vero|waar|ja|oui)$/i.test(value)
export const isNo = (value: string): boolean =>
  /^(no|n|false|f|0|off|falsch|faux|falso|onwaar|nein|nee|non)$/i.test(value)
