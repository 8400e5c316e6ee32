import { Growable } from "../../base/arrays.js"
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { GraphBuilder } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { at } from "../faults.js"
import { badWeight, isWeight, toNumber, toWeight } from "../numbers.js"
import { chooseWeight, weightRank } from "./weight-choice.js"

interface Column {
  readonly name: string
  numeric: boolean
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
    const number = toNumber(value)
    column.numeric ||= !Number.isNaN(number)
    if (!column.values) return
    if (!isWeight(number)) column.fault ??= at(`${this.unit} ${place}`, badWeight(value))
    column.values.edge.push(this.builder.edgeCount)
    column.values.weight.push(number)
  }

  /** Gives the builder's edges their weights, and returns the attribute's name; null if hops are counted. */
  apply(): string | null {
    const { builder } = this
    const name = chooseWeight([...this.columns.values()], this.options, builder.warnings)
    const column = name === undefined ? undefined : this.columns.get(name)
    if (!column?.values) return null
    if (column.fault) throw column.fault
    const weight = builder.edges.weight.fill(-1)
    const { edge, weight: given } = column.values
    for (let at = 0; at < edge.length; at++) weight[edge.values[at]] = given.values[at]
    this.fillMissing(column.name, weight)
    return column.name
  }

  private fillMissing(name: string, weight: Float64Array): void {
    if (!weight.includes(-1)) return
    const fallback = toWeight(this.defaults.get(name) ?? 1)
    for (let edge = 0; edge < weight.length; edge++) {
      if (weight[edge] >= 0) continue
      weight[edge] = fallback
      this.builder.missingWeights++
    }
    const edges = counted(this.builder.missingWeights, "edge")
    this.builder.warnings.push(`Gave the default weight ${fallback} to ${edges} without ${quote(name)}.`)
  }

  private column(name: string): Column {
    let column = this.columns.get(name)
    if (column) return column
    if (this.columns.size >= limits.attributes) throw overLimit("different attributes", limits.attributes)
    const { weight } = this.options
    const possible = weight === undefined ? weightRank(name) > 0 : weight.toLowerCase() === name.toLowerCase()
    const values = possible ? { edge: new Growable(Uint32Array), weight: new Growable(Float64Array) } : undefined
    column = { name, numeric: false, values }
    this.columns.set(name, column)
    return column
  }
}

const isAbsent = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "")
