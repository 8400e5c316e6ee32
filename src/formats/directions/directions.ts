/** Gathers what a file's columns or attributes say of the ways that its links are open, and obeys or reports it. */
import { InputError, listed, quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { ARC, EDGE } from "../../graph/adjacency.js"
import type { GraphBuilder } from "../../graph/builder.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { BACK, BOTH, FORTH, NEITHER, STREET, UNSTATED } from "../../graph/ways.js"
import { oppositeOf } from "../records/opposites.js"
import { conventionOf, hintsAtDirection, isFlag } from "./conventions.js"
import { downWarnings, mayMarkDown } from "./down.js"
import { holdsTags, Mark } from "./marks.js"
import { type DirectionReading, isJunction, namedReading, readingsOf } from "./readings.js"

/** The value of `--direction` that passes over every column. */
export const NO_DIRECTION = "none"

/** Each costs time on every edge, and no real table has so many. */
const MOST_MARKS = 64

const MAY_MATTER = [conventionOf, hintsAtDirection, holdsTags, isFlag, isJunction, mayMarkDown]

const MEANINGS = {
  [FORTH]: "one-way",
  [BACK]: "one-way against its order",
  [BOTH]: "two-way",
  [STREET]: "two-way",
  [NEITHER]: "closed",
}

export class Directions {
  private readonly marks: Mark[] = []
  /** The ways that the format itself gives, as numbers. */
  private stated: Mark | undefined

  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: LoadOptions,
  ) {}

  /** Where the values of this column go, if they may matter. `named` is the column that `--direction` stands for. */
  markFor(name: string, named = this.options.direction): Mark | undefined {
    const isNamed = named !== undefined && (name.toLowerCase() === named.toLowerCase() || oppositeOf(named, [name]))
    if (!isNamed && this.marks.length >= MOST_MARKS) return undefined
    if (!(isNamed || MAY_MATTER.some((test) => test(name)))) return undefined
    return this.marks[this.marks.push(new Mark(name)) - 1]
  }

  /** Notes the ways of the next edge, which its format has worked out from the attribute `name`. */
  state(name: string, ways: number): void {
    this.stated ??= new Mark(name)
    this.stated.add(this.builder.edgeCount, ways, 0)
  }

  /** After the last edge, and before the weights are settled. Returns the name of the column that was obeyed. */
  apply(named: string | undefined, source: string | undefined): string | null {
    const { builder, options } = this
    if (options.direction === NO_DIRECTION || (this.marks.length === 0 && !this.stated)) return null
    const isUndirected = builder.edges.kind.every((kind) => kind === EDGE)
    const hasReverse = options.reverseWeight !== undefined
    const evidence = { marks: this.marks, edges: builder.edgeCount, source, isUndirected, hasReverse }
    const mark = this.marks.find(({ name }) => name === named)
    const readings = mark ? [namedReading(mark, evidence)] : [...this.statedReading(), ...readingsOf(evidence)]
    const chosen = readings.find((reading) => reading instanceof InputError || !reading.doubt)
    const sound = readings.flatMap((reading) => (reading instanceof InputError ? [] : reading))
    if (!options.directed) {
      if (chosen && !(chosen instanceof InputError)) this.warnUndirected(chosen)
      return null
    }
    if (chosen instanceof InputError) throw chosen
    if (!chosen) {
      if (sound.length > 0) this.warnDoubted(sound[0])
      return null
    }
    builder.ways = new Uint8Array(builder.edgeCount).map((_, edge) => chosen.waysOf(edge))
    const rivals = sound.filter(
      (other) => !other.doubt && builder.ways.some((ways, edge) => differ(ways, other.waysOf(edge))),
    )
    builder.warnings.push(this.explain(chosen, rivals))
    return chosen.marks[0].name
  }

  /** After the weights are settled. */
  pointOutDown(): void {
    const { edges, ways, edgeCount, warnings } = this.builder
    const isOpen = (edge: number): boolean => edges.weight[edge] < Infinity && ways[edge] !== NEITHER
    warnings.push(...downWarnings(this.marks, edgeCount, isOpen))
  }

  private statedReading(): DirectionReading[] {
    const { stated } = this
    const ways = stated?.values.map(Number) ?? []
    return stated ? [{ marks: [stated], waysOf: (edge) => ways[stated.at(edge)] }] : []
  }

  private explain({ marks }: DirectionReading, rivals: ReadonlyArray<DirectionReading>): string {
    const [mark] = marks
    const tally = new Map<string, { count: number; example: string }>()
    this.builder.ways.forEach((ways, edge) => {
      if (ways === UNSTATED) return
      const value = marks.length > 1 || mark === this.stated ? "" : mark.values[mark.at(edge)]
      const found = tally.get(MEANINGS[ways]) ?? { count: 0, example: "" }
      found.count++
      found.example ||= value
      tally.set(MEANINGS[ways], found)
    })
    const parts = Array.from(
      tally,
      ([meaning, { count, example }]) => `${counted(count, "link")} ${meaning}${example && ` (${quote(example)})`}`,
    )
    const others = rivals.length > 0 ? ` Passed over ${listed(rivals.map((rival) => rival.marks[0].name))}.` : ""
    return (
      `Using ${namesOf(marks)} for the directions${parts.length > 0 ? `: ${parts.join(", ")}` : ""}.${others} ` +
      "Choose another with --direction, or pass --direction none."
    )
  }

  private warnDoubted({ marks, doubt }: DirectionReading): void {
    this.builder.warnings.push(
      `Passed over ${namesOf(marks)}, since ${doubt}. If it says which links are one-way, name it with --direction.`,
    )
  }

  /** The builder warns of arcs itself. */
  private warnUndirected({ marks, waysOf }: DirectionReading): void {
    let [oneWay, closed] = [0, 0]
    this.builder.edges.kind.forEach((kind, edge) => {
      const ways = waysOf(edge)
      if (ways === NEITHER) closed++
      else if (kind !== ARC && (ways === FORTH || ways === BACK)) oneWay++
    })
    if (oneWay + closed === 0) return
    const parts = [oneWay && `${counted(oneWay, "link")} one-way`, closed && `${counted(closed, "link")} closed`]
    this.builder.warnings.push(
      `Made every link two-way, though the file calls ${parts.filter(Boolean).join(" and ")} in ${namesOf(marks)}. ` +
        "Pass --directed to obey that.",
    )
  }
}

const namesOf = (marks: ReadonlyArray<Mark>): string => marks.map(({ name }) => quote(name)).join(" and ")

const differ = (one: number, other: number): boolean =>
  one !== UNSTATED && other !== UNSTATED && MEANINGS[one] !== MEANINGS[other]
