import * as Schema from "effect/Schema"
import { decode } from "../base/decode.js"
import { quote, UsageError } from "../base/errors.js"
import type { Params } from "../pipeline/task.js"
import { describeRange, type Parameter } from "../schemes/parameters.js"
import type { Scheme } from "../schemes/scheme.js"

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

function schemaOf(parameter: Parameter): Schema.Decoder<number | string> {
  switch (parameter.type) {
    case "integer":
      return Schema.Int.check(Schema.isBetween({ minimum: parameter.min, maximum: parameter.max }))
    case "number":
      return Schema.Finite.check(Schema.isGreaterThan(parameter.above), Schema.isLessThanOrEqualTo(parameter.max))
    case "choice":
      return Schema.Literals(parameter.choices)
    case "text":
      return Schema.String
  }
}

/** Checks the user's parameters, which flags give as text, and adds the defaults. */
export function checkParams(scheme: Scheme, given: Params): Params {
  const known = Object.keys(scheme.parameters)
  const unknown = Object.keys(given).find((key) => !known.includes(key))
  if (unknown !== undefined) {
    throw new UsageError({
      message: `The scheme ${scheme.id} has no parameter ${quote(unknown)}.`,
      remedy: known.length > 0 ? `Its parameters are: ${known.join(", ")}.` : "It takes none.",
    })
  }
  const checked = Object.entries(scheme.parameters).flatMap(([key, parameter]) => {
    const value = given[key] ?? parameter.default
    if (value === undefined) return []
    const text = String(value)
    const numeric = parameter.type === "integer" || parameter.type === "number"
    const refuse = (): UsageError =>
      new UsageError({
        message: `The parameter ${key} of ${scheme.id} can't be ${quote(text)}.`,
        remedy: `It must be ${describeRange(parameter)}.`,
      })
    return [[key, decode(schemaOf(parameter), numeric && DECIMAL.test(text) ? Number(text) : text, refuse)] as const]
  })
  return Object.fromEntries(checked)
}
