import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import type { HopwiseError } from "./errors.js"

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
