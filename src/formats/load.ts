import { InputError, quote, UsageError } from "../base/errors.js"
import { pause } from "../base/pause.js"
import { limits } from "../graph/limits.js"
import type { LoadedGraph, LoadOptions, Origin } from "../graph/loaded.js"
import { type Chunks, characterEnd, type Peeked, peek } from "./bytes/chunks.js"
import { inFile, isParquet, type Source } from "./bytes/source.js"
import { Text } from "./bytes/text.js"
import { withSource } from "./containers/unpack.js"
import { detectFormat, matrixIn } from "./detect.js"
import { NO_DIRECTION } from "./directions/directions.js"
import type { Format } from "./format.js"
import { Reading, type Sample } from "./reading.js"
import { checkMissingEnds } from "./records/missing.js"
import { textFormats } from "./registry.js"
import { refuseBinaryStrangers } from "./strangers.js"

/** How much of a text is looked at to tell its format and layout. */
const SAMPLE_BYTES = 2 ** 19
const HEAD_BYTES = 512

type Takes = Pick<Format, "id" | "has">

const PARQUET: Takes = { id: "parquet", has: ["columns"] }

/**
 * Reads a graph from a file, a folder, a pipe or, for "-", standard input.
 * Throws InputError or UsageError, or the signal's reason once it is aborted.
 */
export async function loadGraph(path: string, options: LoadOptions = {}): Promise<LoadedGraph> {
  checkOptions(options)
  try {
    const { reading, origin } = await withSource(path, options, HEAD_BYTES, (source) => readFile(source, options))
    const phases = reading.builder.finishInPhases(origin)
    for (;;) {
      await pause(options.signal)
      const phase = phases.next()
      if (phase.done) return phase.value
    }
  } catch (error) {
    options.signal?.throwIfAborted()
    throw inFile(path, error)
  }
}

async function readFile(source: Source, options: LoadOptions): Promise<{ reading: Reading; origin: Origin }> {
  const { head, chunks, meter, member = null } = source
  const told = options.format ?? source.format
  const finish = (
    reading: Reading,
    format: Takes,
    origin: Pick<Origin, "reason" | "encoding">,
  ): { reading: Reading; origin: Origin } => {
    if (format.has?.includes("columns")) checkMissingEnds(reading.builder)
    reading.builder.warnings.unshift(...source.warnings)
    const [from = null, to = null] = reading.ends ?? []
    const compression = meter?.layers.reverse().join(", ") ?? null
    const roles = { source: from, target: to, weight: reading.weight, direction: reading.direction }
    return { reading, origin: { format: format.id, ...origin, compression, member, ...roles } }
  }
  if (told === PARQUET.id || (told === undefined && isParquet(head))) {
    checkFit(PARQUET, options)
    const reading = new Reading(options, chunks, { text: "", complete: false })
    await (await import("./readers/parquet.js")).readParquet(reading, source)
    return finish(reading, PARQUET, { reason: told ? null : "its first bytes", encoding: null })
  }
  refuseBinaryStrangers(head)
  const text = new Text(head, source.format ? "utf-8" : options.encoding)
  const peeked = await peek(text.decode(chunks), SAMPLE_BYTES)
  const sample = toSample(peeked)
  const named = textFormats.find(({ id }) => id === told)
  const detected = named ? { format: named, why: null } : detectFormat(sample, source.name)
  const { format, why } = (options.format === undefined && source.format && matrixIn(sample, options)) || detected
  checkFit(format, options)
  const checkSize = (): void => meter?.check(reading.builder.edgeCount, limits.unpackedEdges, "edges")
  const reading: Reading = new Reading(options, paced(peeked.chunks, options.signal, checkSize), sample)
  await format.read(reading)
  reading.builder.warnings.unshift(...text.warnings)
  return finish(reading, format, { reason: why, encoding: text.encoding })
}

function toSample({ head, complete }: Peeked): Sample {
  const end = complete ? head.length : head.lastIndexOf("\n", SAMPLE_BYTES) + 1 || SAMPLE_BYTES
  const text = head.toString("utf8", 0, end)
  if (complete && text.trim() === "") {
    throw new InputError({ message: "The file is empty.", remedy: "Give it at least one node or edge." })
  }
  return { text, complete }
}

/** Hands a reader pieces of a bounded size, each of whole characters, with a pause and a check before each. */
async function* paced(chunks: Chunks, signal: AbortSignal | undefined, check: () => void): Chunks {
  for await (const chunk of chunks) {
    for (let from = 0, end = 0; from < chunk.length; from = end) {
      end = characterEnd(chunk, from + 2 ** 20)
      await pause(signal)
      check()
      yield chunk.subarray(from, end)
    }
  }
}

function checkOptions({ format, weight, unweighted, source, target }: LoadOptions): void {
  const formatIds = [...textFormats, PARQUET].map(({ id }) => id).sort()
  if (format !== undefined && !formatIds.includes(format)) {
    throw new UsageError({
      message: `There is no format ${quote(format)}.`,
      remedy: `Choose one of ${formatIds.join(", ")}.`,
    })
  }
  if (weight !== undefined && unweighted) {
    throw new UsageError({ message: "--weight and --unweighted contradict each other.", remedy: "Leave one out." })
  }
  if ((source === undefined) !== (target === undefined)) {
    throw new UsageError({ message: "--source and --target go together.", remedy: "Give both, or neither." })
  }
}

/** A flag that would have no effect is refused, since the user expects another graph than they would get. */
function checkFit({ id: format, has = [] }: Takes, options: LoadOptions): void {
  const { source, nodeName, reverseWeight, direction = NO_DIRECTION } = options
  const hasAttributes = has.includes("columns") || has.includes("edge attributes")
  if (direction !== NO_DIRECTION && !hasAttributes) {
    throw new UsageError({
      message: `A file of the format ${format} has no column for --direction.`,
      remedy: "Pass --directed in its place: the format itself says which way its links lead.",
    })
  }
  if (reverseWeight !== undefined && !hasAttributes) {
    throw new UsageError({
      message: `A file of the format ${format} has no second weight for --reverse-weight.`,
      remedy: "Pass --directed in its place, and list each direction as an arc of its own.",
    })
  }
  if (source !== undefined && !has.includes("columns")) {
    throw new UsageError({
      message: `A file of the format ${format} has no columns for --source and --target.`,
      remedy: "Leave them out: the format itself says where the ends are.",
    })
  }
  if (nodeName !== undefined && !has.includes("node attributes")) {
    throw new UsageError({
      message: `A file of the format ${format} has no node attributes for --node-name.`,
      remedy: "Leave it out.",
    })
  }
}
