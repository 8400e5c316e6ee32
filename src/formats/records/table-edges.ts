/** Turns the rows of a table into edges, once its columns have their roles. Every kind of table comes through here. */
import { Growable } from "../../base/arrays.js"
import { InputError } from "../../base/errors.js"
import type { Directed } from "../../graph/builder.js"
import type { Key } from "../../graph/name-table.js"
import { BACK, FORTH, NEITHER, UNSTATED } from "../../graph/ways.js"
import { Directions } from "../directions/directions.js"
import type { Mark } from "../directions/marks.js"
import { at, type Place } from "../faults.js"
import type { Reading } from "../reading.js"
import type { Columns } from "./columns.js"
import { isMissing } from "./missing.js"
import { WeightCells } from "./weight-cells.js"

const isEmpty = (cell: unknown): boolean => (typeof cell === "string" ? isMissing(cell) : (cell ?? null) === null)

export class TableEdges {
  /** The columns besides the ends whose cells `add` looks at. */
  readonly needed: ReadonlyArray<number>
  private readonly directions: Directions
  private readonly named: string | undefined
  private readonly marks: ReadonlyArray<readonly [column: number, Mark]>
  /** For the weight, and then its reverse. */
  private readonly cells: ReadonlyArray<WeightCells>
  /** Of each weight that is missing, and must turn out to be of a closed direction: its row, its edge, and which it is. */
  private readonly gaps = new Growable(Float64Array)

  /** `unit` is what the numbers given to `add` count. */
  constructor(
    private readonly reading: Reading,
    private readonly columns: Columns,
    private readonly unit = "line",
  ) {
    const { builder, options } = reading
    const { names, source, target, weight, reverse, direction } = columns
    this.directions = new Directions(builder, options)
    this.named = names[direction]
    this.marks = names.flatMap((name, column) => {
      const isTaken = [source, target, weight, reverse].includes(column) && name !== this.named
      const mark = isTaken ? undefined : this.directions.markFor(name, this.named)
      return mark ? [[column, mark] as const] : []
    })
    const weights = [weight, reverse].filter((column) => column >= 0)
    this.cells = weights.map(() => new WeightCells(reverse >= 0))
    this.needed = [...weights, ...this.marks.map(([column]) => column)]
  }

  add(from: Key, to: Key, row: ArrayLike<unknown>, number: number, directed?: Directed): void {
    const { builder } = this.reading
    const { weight, reverse } = this.columns
    const edge = builder.edgeCount
    for (const [column, mark] of this.marks) mark.add(edge, row[column], this.placeOf(number))
    builder.addEdge(from, to, weight < 0 ? 1 : this.weightOf(row[weight], 0, edge, number), directed)
    if (reverse >= 0) builder.setReverseWeight(this.weightOf(row[reverse], 1, edge, number))
  }

  finish(semicolons = false): void {
    const { reading } = this
    const { builder } = reading
    reading.direction = this.directions.apply(this.named, this.columns.names[this.columns.source])
    this.checkGaps()
    const values = [builder.edges.weight, builder.reverseWeights]
    const columns = this.cells.map((cells, side) => [cells, values[side]] as const)
    builder.warnings.push(...WeightCells.settle(columns, semicolons))
    this.directions.pointOutDown()
  }

  private placeOf(number: number): Place {
    return this.unit === "line" ? number : `${this.unit} ${number}`
  }

  private weightOf(cell: unknown, side: number, edge: number, number: number): number {
    const mayBeClosed = this.reading.options.directed && (this.marks.length > 0 || this.columns.reverse >= 0)
    if (!mayBeClosed || !isEmpty(cell)) return this.cells[side].parse(cell, edge, this.placeOf(number))
    this.gaps.append([number, edge, side])
    return Infinity
  }

  private checkGaps(): void {
    const gaps = this.gaps.view()
    for (let next = 0; next < gaps.length; next += 3) {
      const [number, edge, side] = gaps.subarray(next)
      const ways = this.reading.builder.ways[edge] ?? UNSTATED
      const hasReverse = this.columns.reverse >= 0
      if (ways === NEITHER || (hasReverse && ways === (side === 0 ? BACK : FORTH))) continue
      const message = `The ${side === 0 ? "weight" : "reverse weight"} is missing, and nothing says that its direction is closed.`
      throw at(
        this.placeOf(number),
        new InputError({ message, remedy: "Fill it in, or write inf to close the direction." }),
      )
    }
  }
}
