import { InputError, quote, UsageError } from "../base/errors.js"
import { pause } from "../base/pause.js"
import type { LoadedGraph, LoadOptions, Origin } from "../graph/loaded.js"
import { type Chunks, characterEnd, type Peeked, peek } from "./bytes/chunks.js"
import { inFile, isParquet, type Source, withSource } from "./bytes/source.js"
import { Text } from "./bytes/text.js"
import { detectFormat } from "./detect.js"
import { type FormatId, formatIds } from "./format-ids.js"
import { Reading, type Sample } from "./reading.js"
import { type TextFormat, textFormats } from "./registry.js"

/** How much of a text is looked at to tell its format and layout. */
const SAMPLE_BYTES = 2 ** 19

/**
 * Reads a graph from a file, a pipe or, for "-", standard input.
 * Throws InputError or UsageError, or the signal's reason once it is aborted.
 */
export async function loadGraph(path: string, options: LoadOptions = {}): Promise<LoadedGraph> {
  checkOptions(options)
  try {
    const { reading, origin } = await withSource(path, options, 200, (source) => readFile(path, source, options))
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

async function readFile(
  path: string,
  source: Source,
  options: LoadOptions,
): Promise<{ reading: Reading; origin: Origin }> {
  const { head, chunks, compression } = source
  if (options.format === "parquet" || (options.format === undefined && isParquet(source))) {
    checkFit("parquet", { hasColumns: true }, options)
    const reading = new Reading(options, chunks, { text: "", complete: false })
    const { readParquet } = await import("./readers/parquet.js")
    await readParquet(reading, source)
    return { reading, origin: { format: "parquet", compression, encoding: null, weight: reading.weight } }
  }
  const text = new Text(head, options.encoding)
  const peeked = await peek(text.decode(chunks), SAMPLE_BYTES)
  const sample = toSample(peeked)
  const format = (options.format ?? detectFormat(sample, path)) as keyof typeof textFormats
  checkFit(format, textFormats[format], options)
  const reading = new Reading(options, paced(peeked.chunks, options.signal), sample)
  await (await textFormats[format].load()).read(reading)
  reading.builder.warnings.unshift(...text.warnings)
  return { reading, origin: { format, compression, encoding: text.encoding, weight: reading.weight } }
}

function toSample({ head, complete }: Peeked): Sample {
  const end = complete ? head.length : head.lastIndexOf("\n", SAMPLE_BYTES) + 1 || SAMPLE_BYTES
  const text = head.toString("utf8", 0, end)
  if (complete && text.trim() === "") {
    throw new InputError({ message: "The file is empty.", remedy: "Give it at least one node or edge." })
  }
  return { text, complete }
}

/** Hands a reader pieces of a bounded size, each of whole characters, with a pause before each. */
async function* paced(chunks: Chunks, signal: AbortSignal | undefined): Chunks {
  for await (const chunk of chunks) {
    for (let from = 0, end = 0; from < chunk.length; from = end) {
      end = characterEnd(chunk, from + 2 ** 20)
      await pause(signal)
      yield chunk.subarray(from, end)
    }
  }
}

function checkOptions({ format, weight, unweighted, source, target }: LoadOptions): void {
  if (format !== undefined && !formatIds.includes(format as FormatId)) {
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
function checkFit(
  format: string,
  takes: Omit<TextFormat, "load">,
  { source, nodeName, reverseWeight }: LoadOptions,
): void {
  if (reverseWeight !== undefined && !takes.hasColumns && !takes.hasEdgeAttributes) {
    throw new UsageError({
      message: `A file of the format ${format} has no second weight for --reverse-weight.`,
      remedy: "Pass --directed in its place, and list each direction as an arc of its own.",
    })
  }
  if (source !== undefined && !takes.hasColumns) {
    throw new UsageError({
      message: `A file of the format ${format} has no columns for --source and --target.`,
      remedy: "Leave them out, or read the file as a table with --format edgelist or --format csv.",
    })
  }
  if (nodeName !== undefined && !takes.hasNodeAttributes) {
    throw new UsageError({
      message: `A file of the format ${format} has no node attributes for --node-name.`,
      remedy: "Leave it out.",
    })
  }
}
