/** A scheme's parameters as plain data, so that a worker can load a scheme without Schema. */

export type Parameter =
  | {
      readonly type: "integer"
      readonly about: string
      readonly default?: number
      readonly min: number
      readonly max: number
    }
  /** A number above `above` and at most `max`. */
  | {
      readonly type: "number"
      readonly about: string
      readonly default?: number
      readonly above: number
      readonly max: number
    }
  | {
      readonly type: "choice"
      readonly about: string
      readonly default?: string
      readonly choices: ReadonlyArray<string>
    }
  | { readonly type: "text"; readonly about: string; readonly default?: string }

/** The valid values, for people. */
export function describeRange(parameter: Parameter): string {
  switch (parameter.type) {
    case "integer":
      return parameter.min === parameter.max
        ? `${parameter.min}`
        : `a whole number from ${parameter.min} to ${parameter.max}`
    case "number":
      return `a number above ${parameter.above} and at most ${parameter.max}`
    case "choice":
      return parameter.choices.join(" or ")
    case "text":
      return "text"
  }
}
