/** Weights with a unit of time or of length, such as "10 ms". The graph's unit is the smallest that the file uses. */
import { InputError, quote } from "../../base/errors.js"
import type { GraphBuilder } from "../../graph/builder.js"

const TIMES = {
  ns: 1e-9,
  "us|µs|μs": 1e-6,
  "ms|msecs?": 1e-3,
  "s|secs?|seconds?": 1,
  "mins?|minutes?": 60,
  "h|hrs?|hours?": 3600,
}
const LENGTHS = { mm: 1e-3, cm: 1e-2, "ft|feet": 0.3048, "m|met(er|re)s?": 1, km: 1e3, "mi|miles?": 1609.344 }

const UNITS = [TIMES, LENGTHS].flatMap((kind) =>
  Object.entries(kind).map(([names, size]) => ({ pattern: new RegExp(`^(${names})$`), size, isTime: kind === TIMES })),
)

type Quantity = (typeof UNITS)[number] & { readonly text: string; readonly name: string; readonly value: number }

function quantityOf(text: string): Quantity | undefined {
  const [, digits, name] = /^(\d+(?:\.\d+)?(?:e[+-]?\d+)?)\s?(\p{Ll}+)$/u.exec(text) ?? []
  const unit = name && UNITS.find(({ pattern }) => pattern.test(name))
  return unit ? { ...unit, text, name, value: Number(digits) } : undefined
}

export const hasUnit = (text: string | undefined): boolean => text !== undefined && quantityOf(text) !== undefined

export class Units {
  /** A weight other than 0 had no unit. */
  bare = false
  private smallest: Quantity | undefined
  private stranger: Quantity | undefined

  /** In seconds or metres; NaN if the text is no quantity. */
  parse(text: string): number {
    const quantity = quantityOf(text)
    if (!quantity) return Number.NaN
    this.note(quantity)
    return quantity.value * quantity.size
  }

  include({ bare, smallest, stranger }: Units): void {
    this.bare ||= bare
    for (const quantity of [smallest, stranger]) if (quantity) this.note(quantity)
  }

  /** Brings the builder's weights into the smallest unit. */
  finish(builder: GraphBuilder): void {
    const { smallest, stranger, bare } = this
    if (!smallest) return
    if (stranger || bare) {
      const message = `The weights mix ${quote(smallest.text)} with ${stranger ? quote(stranger.text) : "numbers that have no unit"}.`
      throw new InputError({ message, remedy: "Give every weight a unit of one kind, or none." })
    }
    builder.mapWeights((weight) => (weight > 0 ? Number((weight / smallest.size).toPrecision(15)) : weight))
    builder.warnings.push(`Using ${quote(smallest.name)} as the unit of the weights.`)
  }

  private note(quantity: Quantity): void {
    if (this.smallest && this.smallest.isTime !== quantity.isTime) this.stranger ??= quantity
    else if (quantity.size < (this.smallest?.size ?? Infinity)) this.smallest = quantity
  }
}
