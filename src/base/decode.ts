import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import { type HopwiseError, UsageError } from "./errors.js"
import { readStoredText } from "./files.js"

const describeIssues = SchemaIssue.makeFormatterStandardSchemaV1()

/** Decodes untrusted data, refusing unknown keys, or throws the error that `refuse` makes of a one-line reason. */
export function decode<T>(schema: Schema.Decoder<T>, input: unknown, refuse: (reason: string) => HopwiseError): T {
  const result = Schema.decodeUnknownResult(schema)(input, { onExcessProperty: "error" })
  if (Result.isSuccess(result)) return result.success
  const [{ path = [], message }] = describeIssues(result.failure.issue).issues
  const place = path.map((step) => String(typeof step === "object" ? step.key : step)).join(".")
  const reason = /excess property|unexpected key/i.test(message)
    ? "no such key"
    : message.replace(/^\w/, (c) => c.toLowerCase())
  throw refuse(place ? `${place}: ${reason}` : reason)
}

/** The options that a caller gave to a command's library function. */
export const decodeOptions = <T>(command: string, schema: Schema.Decoder<T>, given: unknown): T =>
  decode(schema, given, (reason) => {
    const remedy = `\`hopwise ${command} --help\` lists the options.`
    return new UsageError({ message: `Bad ${command} option, ${reason}.`, remedy })
  })

/** A JSON file that one can do without: undefined if it is missing or malformed. Unknown keys are dropped. */
export function readIfValid<T>(path: string, schema: Schema.Decoder<T>): T | undefined {
  try {
    return Schema.decodeUnknownSync(schema)(JSON.parse(readStoredText(path)))
  } catch {
    return undefined
  }
}
