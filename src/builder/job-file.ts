import { readFileSync } from "node:fs"
import { dirname, isAbsolute, join } from "node:path"
import * as Schema from "effect/Schema"
import { type Document, isCollection, isPair, isScalar, Lexer, LineCounter, parseDocument, visit } from "yaml"
import { decode } from "../base/decode.js"
import { InputError, quote, UsageError } from "../base/errors.js"
import { fileError } from "../base/files.js"
import { counted } from "../base/format.js"
import { isUrl, refuseUrl } from "../base/paths.js"
import { limits } from "../graph/limits.js"
import { Settings } from "./options.js"

const Generated = Schema.Struct({
  generate: Schema.String,
  nodes: Schema.Int,
  seed: Schema.optional(Schema.Union([Schema.String, Schema.Finite])),
})

const JobFile = Schema.Struct({
  ...Settings.fields,
  graph: Schema.optional(Schema.Union([Schema.NonEmptyString, Generated])),
  out: Schema.optional(Schema.NonEmptyString),
})

export type JobFile = typeof JobFile.Type

/** Reads a job in YAML, of which JSON is a part. Its relative paths are taken from the file's own folder. */
export function readJobFile(path: string): JobFile {
  const refuse = (reason: string): UsageError =>
    new UsageError({
      message: `Job file ${quote(path, 400)}, ${reason}.`,
      remedy: `A job is a mapping with the keys ${Object.keys(JobFile.fields).sort().join(", ")}.`,
    })
  const job = decode(JobFile, parse(readText(path), refuse), refuse)
  const beside = (file: string): string =>
    file === "-" || isUrl(file) || isAbsolute(file) ? file : local(join(dirname(path), file))
  return {
    ...job,
    graph: typeof job.graph === "string" ? beside(job.graph) : job.graph,
    out: job.out && beside(job.out),
    ...(typeof job.landmarks === "string" && { landmarks: beside(job.landmarks) }),
    ...(job.previous && { previous: beside(job.previous) }),
  }
}

/** Joining drops the "./" that tells a folder from a URL. */
const local = (path: string): string => (isUrl(path) ? `./${path}` : path)

function readText(path: string): string {
  refuseUrl(path, "read")
  try {
    const bytes = readFileSync(path)
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe
        ? "utf-16le"
        : bytes[0] === 0xfe && bytes[1] === 0xff
          ? "utf-16be"
          : "utf-8"
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n")
  } catch (cause) {
    const message =
      cause instanceof TypeError ? `${quote(path, 400)} is not UTF-8 text.` : fileError(cause, "read", path).message
    throw new InputError({ message, remedy: "Give --config a YAML or JSON file, saved as UTF-8.", cause })
  }
}

const TOO_DEEP = "its values are nested too deeply"

/** A job has a few dozen. */
const MOST_KEYS = 10_000

/** The parser holds a kilobyte for each key and each open bracket, so text that can be no job is refused before it. */
function checkSize(text: string, refuse: (reason: string) => UsageError): void {
  let [depth, keys] = [0, 0]
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") depth++
    else if (token === "]" || token === "}") depth = Math.max(0, depth - 1)
    else if (token === ":") keys++
    if (depth > limits.nesting) throw refuse(TOO_DEEP)
    if (keys > MOST_KEYS) throw refuse(`it has over ${counted(MOST_KEYS, "key")}`)
  }
}

function documentOf(text: string, refuse: (reason: string) => UsageError): Document {
  checkSize(text, refuse)
  const lineCounter = new LineCounter()
  const refuseAt = (offset: number, reason: string): UsageError =>
    refuse(`line ${lineCounter.linePos(offset).line}: ${reason}`)
  // The parser goes on after an error, and takes a stack trace for each. Its own check of keys is quadratic.
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  try {
    const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: "silent", uniqueKeys: false })
    const [error] = document.errors
    if (error) throw refuseAt(error.pos[0], error.message)
    visit(document, {
      Map(_, { items }) {
        const seen = new Set<unknown>()
        for (const key of items.map(({ key }) => key).filter(isScalar)) {
          if (seen.has(key.value)) throw refuseAt(key.range?.[0] ?? 0, "Map keys must be unique")
          seen.add(key.value)
        }
      },
    })
    return document
  } catch (cause) {
    throw cause instanceof RangeError ? refuse(TOO_DEEP) : cause
  } finally {
    Error.stackTraceLimit = stackTraceLimit
  }
}

function parse(text: string, refuse: (reason: string) => UsageError): unknown {
  const document = documentOf(text, refuse)
  // Seeds and node names are text: 007 must not become 7.
  const seeds = [document.get("seed", true), document.getIn(["graph", "seed"], true)]
  for (const node of [...seeds, ...itemsOf(document.get("params")), ...itemsOf(document.get("landmarks"))]) {
    if (isScalar(node) && typeof node.value === "number") node.value = node.source
  }
  try {
    return document.toJS()
  } catch (cause) {
    throw refuse((cause as Error).message)
  }
}

/** The values in a mapping or a sequence. */
const itemsOf = (node: unknown): unknown[] =>
  isCollection(node) ? node.items.map((item) => (isPair(item) ? item.value : item)) : []
