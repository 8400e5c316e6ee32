import { Growable } from "../../base/arrays.js"
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { GraphBuilder } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { at } from "../faults.js"
import { badWeight, isWeight, toNumber, toWeight } from "../numbers.js"
import { Units } from "./units.js"
import { checkReverseWeight, chooseWeight, requireName, unusedReverseWarnings, weightRank } from "./weight-choice.js"

/** What `--reverse-weight` calls the last member of [source, target, weight, reverse weight]. */
export const FOURTH = "4"

interface Column {
  readonly name: string
  numeric: boolean
  readonly sample: string[]
  readonly units: Units
  /** Kept only if the attribute may turn out to be the weight. */
  readonly values: { readonly edge: Growable<Uint32Array>; readonly weight: Growable<Float64Array> } | undefined
  /** The first bad value, which matters only if the attribute is chosen. */
  fault?: unknown
}

/** For formats whose edges carry attributes by name, where the weight can be chosen only after the last edge. */
export class EdgeWeights {
  private readonly columns = new Map<string, Column>()
  private readonly defaults = new Map<string, unknown>()

  /** `unit` is what the places given to `offer` count. */
  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: LoadOptions,
    private readonly unit = "line",
  ) {}

  /** It is far from the limit of different attributes. */
  get hasRoom(): boolean {
    return this.columns.size < limits.attributes / 2
  }

  /** Notes the value that the file declares for edges without this attribute. */
  setDefault(name: string, value: unknown): void {
    if (isAbsent(value)) return
    this.defaults.set(name, value)
    this.column(name).numeric ||= !Number.isNaN(toNumber(value))
  }

  /** Notes an attribute of the edge that is added next. */
  offer(name: string, value: unknown, place: number): void {
    if (this.options.unweighted || isAbsent(value)) return
    const column = this.column(name)
    if (column.numeric && !column.values) return
    if (column.sample.length === 0) column.sample.push(String(value))
    let number = toNumber(value)
    column.units.bare ||= number > 0
    if (Number.isNaN(number) && typeof value === "string") number = column.units.parse(value)
    column.numeric ||= !Number.isNaN(number)
    if (!column.values) return
    const closes = number < 0 && this.closable
    if (!closes && !isWeight(number)) column.fault ??= at(`${this.unit} ${place}`, badWeight(value))
    column.values.edge.push(this.builder.edgeCount)
    column.values.weight.push(closes ? Infinity : number)
  }

  /** Gives the builder's edges their weights, and returns the attribute's name; null if hops are counted. */
  apply(): string | null {
    const { builder, options } = this
    const names = [...this.columns.keys()]
    const reverse =
      options.reverseWeight === undefined ? undefined : requireName(names, "--reverse-weight", options.reverseWeight)
    const candidates = [...this.columns.values()].filter(({ name }) => name !== reverse || options.weight !== undefined)
    const name = chooseWeight(candidates, options, builder.warnings)
    builder.warnings.push(
      ...unusedReverseWarnings(
        names.filter((other) => other !== name),
        options,
      ),
    )
    if (reverse !== undefined) {
      checkReverseWeight(reverse, name)
      this.applyReverse(reverse)
    }
    if (name === undefined) return null
    const weights = this.valuesOf(name, builder.edges.weight)
    const { units } = this.column(name)
    if (reverse !== undefined) units.include(this.column(reverse).units)
    units.finish(builder)
    this.fillMissing(name, weights)
    return name
  }

  private get closable(): boolean {
    return this.options.reverseWeight !== undefined
  }

  /** Fills `weight` by edge, with -1 where one lacks the attribute. */
  private valuesOf(name: string, weight: Float64Array): Float64Array {
    const { values, fault } = this.column(name)
    if (fault) throw fault
    weight.fill(-1)
    for (let at = 0; values && at < values.edge.length; at++) weight[values.edge.values[at]] = values.weight.values[at]
    return weight
  }

  /** An edge without the attribute, in a file with no default for it, keeps the directions that the file gives it. */
  private applyReverse(name: string): void {
    const fallback = this.defaults.has(name) ? toWeight(this.defaults.get(name), true) : -1
    this.valuesOf(name, new Float64Array(this.builder.edgeCount)).forEach((given, edge) => {
      const weight = given < 0 ? fallback : given
      if (weight >= 0) this.builder.setReverseWeight(weight, edge)
    })
  }

  private fillMissing(name: string, weight: Float64Array): void {
    if (!weight.includes(-1)) return
    const fallback = toWeight(this.defaults.get(name) ?? 1, this.closable)
    for (let edge = 0; edge < weight.length; edge++) {
      if (weight[edge] >= 0) continue
      weight[edge] = fallback
      this.builder.missingWeights++
    }
    const edges = counted(this.builder.missingWeights, "edge")
    const shown = this.defaults.has(name) ? toNumber(this.defaults.get(name)) : 1
    this.builder.warnings.push(`Gave the default weight ${shown} to ${edges} without ${quote(name)}.`)
  }

  private column(name: string): Column {
    let column = this.columns.get(name)
    if (column) return column
    if (this.columns.size >= limits.attributes) throw overLimit("different attributes", limits.attributes)
    const { weight, reverseWeight } = this.options
    const isNamed = [weight, reverseWeight].some((wanted) => wanted?.toLowerCase() === name.toLowerCase())
    const possible = isNamed || (weight === undefined && weightRank(name) > 0)
    const values = possible ? { edge: new Growable(Uint32Array), weight: new Growable(Float64Array) } : undefined
    column = { name, numeric: false, sample: [], units: new Units(), values }
    this.columns.set(name, column)
    return column
  }
}

const isAbsent = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "")
