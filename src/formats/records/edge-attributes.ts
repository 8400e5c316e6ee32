import { Growable } from "../../base/arrays.js"
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { GraphBuilder } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { BACK, NEITHER } from "../../graph/ways.js"
import { Directions, NO_DIRECTION } from "../directions/directions.js"
import type { Mark } from "../directions/marks.js"
import { at, type Place } from "../faults.js"
import { toNumber, toWeight } from "../numbers.js"
import { isQuantity, WeightCells } from "./weight-cells.js"
import { checkReverseWeight, chooseWeight, requireName, unusedReverseWarnings, weightRank } from "./weight-choice.js"

/** What `--reverse-weight` calls the last member of [source, target, weight, reverse weight]. */
export const FOURTH = "4"

const SAMPLE_VALUES = 20

interface Column {
  readonly name: string
  /** Some edge has a value for it. */
  given: boolean
  numeric: boolean
  readonly sample: string[]
  readonly mark: Mark | undefined
  /** Kept only if the attribute may turn out to be the weight. */
  readonly values:
    | { readonly cells: WeightCells; readonly edge: Growable<Uint32Array>; readonly weight: Growable<Float64Array> }
    | undefined
  /** The first bad value, which matters only if the attribute is chosen. */
  fault?: unknown
}

/** For formats whose edges carry attributes by name, where each one's role can be chosen only after the last edge. */
export class EdgeAttributes {
  readonly directions: Directions
  private readonly columns = new Map<string, Column>()
  private readonly defaults = new Map<string, unknown>()

  /** `unit` is what the places given to `offer` count. */
  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: LoadOptions,
    private readonly unit = "line",
  ) {
    this.directions = new Directions(builder, options)
  }

  /** It is far from the limit of different attributes. */
  get hasRoom(): boolean {
    return this.columns.size < limits.attributes / 2
  }

  /** Notes the value that the file declares for edges without this attribute. */
  setDefault(name: string, value: unknown): void {
    if (isAbsent(value)) return
    this.defaults.set(name, value)
    const column = this.column(name)
    column.given = true
    column.numeric ||= isNumeric(value)
    column.mark?.setDefault(value)
  }

  /** Notes an attribute of the edge that is added next. */
  offer(name: string, value: unknown, number: number): void {
    const { edgeCount: edge } = this.builder
    const isWeight = !this.options.unweighted && !isAbsent(value)
    if (!isWeight && !this.hasRoom && !this.columns.has(name)) return
    const column = this.column(name)
    column.mark?.add(edge, value, this.placeOf(number))
    if (!isWeight) return
    column.given = true
    column.numeric ||= isNumeric(value)
    if (!column.values || column.fault) return
    if (column.sample.length < SAMPLE_VALUES) column.sample.push(String(value))
    try {
      column.values.weight.push(column.values.cells.parse(value, edge, this.placeOf(number)))
      column.values.edge.push(edge)
    } catch (error) {
      column.fault = at(this.placeOf(number), error)
    }
  }

  /** Where the edges have the attribute `better`, `worse` is the weight only if the user names it. */
  prefer(better: string, worse: string): void {
    const column = this.columns.get(worse)
    const { weight, reverseWeight } = this.options
    if (column && this.columns.get(better)?.given && (weight ?? reverseWeight) === undefined) column.given = false
  }

  /** Gives the builder's edges their ways and weights, and returns the attributes' names. `source` names their first ends. */
  apply(source?: string): { weight: string | null; direction: string | null } {
    const { direction: wanted = NO_DIRECTION } = this.options
    const named = wanted === NO_DIRECTION ? undefined : requireName([...this.columns.keys()], "--direction", wanted)
    const direction = this.directions.apply(named, source)
    const weight = this.applyWeights(direction)
    this.directions.pointOutDown()
    return { weight, direction }
  }

  private applyWeights(direction: string | null): string | null {
    const { builder, options } = this
    const given = [...this.columns.values()].filter((column) => column.given)
    const names = given.map(({ name }) => name)
    const reverse =
      options.reverseWeight === undefined ? undefined : requireName(names, "--reverse-weight", options.reverseWeight)
    const candidates = given.filter(
      ({ name }) => (name !== reverse && name !== direction) || options.weight !== undefined,
    )
    const name = chooseWeight(candidates, options, builder.warnings)
    builder.warnings.push(...unusedReverseWarnings(name, given, options))
    if (reverse !== undefined) checkReverseWeight(reverse, name)
    if (name === undefined) return null
    const forth = this.valuesOf(name, builder.edges.weight)
    const back = reverse === undefined ? [] : [this.valuesOf(reverse, new Float64Array(builder.edgeCount))]
    builder.warnings.push(...WeightCells.settle([forth, ...back]))
    if (reverse !== undefined) this.applyReverse(reverse, back[0][1])
    this.fillMissing(name, forth[1])
    return name
  }

  private get closable(): boolean {
    return this.options.reverseWeight !== undefined
  }

  private placeOf(number: number): Place {
    return this.unit === "line" ? number : `${this.unit} ${number}`
  }

  /** Fills `weight` by edge, with -1 where one lacks the attribute. */
  private valuesOf(name: string, weight: Float64Array): readonly [WeightCells, Float64Array] {
    const { values, fault } = this.column(name) as Column & { values: object }
    if (fault) throw fault
    weight.fill(-1)
    for (let at = 0; at < values.edge.length; at++) weight[values.edge.values[at]] = values.weight.values[at]
    return [values.cells, weight]
  }

  /** An edge without the attribute, in a file with no default for it, keeps the directions that the file gives it. */
  private applyReverse(name: string, weights: Float64Array): void {
    const fallback = this.defaults.has(name) ? toWeight(this.defaults.get(name), true) : -1
    weights.forEach((given, edge) => {
      const weight = given < 0 ? fallback : given
      if (weight >= 0) this.builder.setReverseWeight(weight, edge)
    })
  }

  private fillMissing(name: string, weight: Float64Array): void {
    if (!weight.includes(-1)) return
    const { builder } = this
    const { ways, reverseWeights } = builder
    const fallback = toWeight(this.defaults.get(name) ?? 1, this.closable)
    for (let edge = 0; edge < weight.length; edge++) {
      if (weight[edge] >= 0) continue
      weight[edge] = fallback
      if (ways[edge] !== NEITHER && !(ways[edge] === BACK && reverseWeights[edge] >= 0)) builder.missingWeights++
    }
    if (builder.missingWeights === 0) return
    const shown = this.defaults.has(name) ? toNumber(this.defaults.get(name)) : 1
    builder.warnings.push(
      `Gave the default weight ${shown} to ${counted(builder.missingWeights, "edge")} without ${quote(name)}.`,
    )
  }

  private column(name: string): Column {
    let column = this.columns.get(name)
    if (column) return column
    if (this.columns.size >= limits.attributes) throw overLimit("different attributes", limits.attributes)
    const { weight, reverseWeight } = this.options
    const isNamed = [weight, reverseWeight].some((wanted) => wanted?.toLowerCase() === name.toLowerCase())
    const values =
      isNamed || (weight === undefined && weightRank(name) > 0)
        ? { cells: new WeightCells(this.closable), edge: new Growable(Uint32Array), weight: new Growable(Float64Array) }
        : undefined
    column = { name, given: false, numeric: false, sample: [], mark: this.directions.markFor(name), values }
    this.columns.set(name, column)
    return column
  }
}

const isAbsent = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "")

const isNumeric = (value: unknown): boolean =>
  !Number.isNaN(toNumber(value)) || (typeof value === "string" && isQuantity(value))
