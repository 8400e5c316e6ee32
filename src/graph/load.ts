import { quote } from "../base/errors.js"
import { located, type Reader, Reading } from "./formats/reading.js"
import { pause, peek } from "./input/chunks.js"
import { decompress } from "./input/compression.js"
import { openFile } from "./input/file.js"
import type { LoadedGraph, LoadOptions } from "./loaded.js"

export type { Detected, LoadedGraph, LoadOptions } from "./loaded.js"

const readers: Record<string, () => Promise<{ read: Reader }>> = {
  edgelist: () => import("./formats/edge-list.js"),
  "as-rel": () => import("./formats/as-rel.js"),
  cedge: () => import("./formats/cedge.js"),
  dimacs: () => import("./formats/dimacs.js"),
}

function detect(text: string): string {
  if (/^(p \w+ \d+ \d+|a \d+ \d+ \d+)/m.test(text)) return "dimacs"
  if (/^\d+\|\d+\|/m.test(text)) return "as-rel"
  return /^0 \d+ \d+ \d/.test(text) ? "cedge" : "edgelist"
}

/** Reads a graph from a file, a pipe or, for "-", standard input. Throws InputError or UsageError. */
export async function loadGraph(path: string, options: LoadOptions = {}): Promise<LoadedGraph> {
  try {
    const file = await openFile(path, options)
    try {
      const { compression, chunks } = await decompress(file.chunks)
      const peeked = await peek(chunks, 65536)
      const sample = { text: peeked.head.toString("utf8", 0, 65536), complete: peeked.complete }
      const format = options.format ?? detect(sample.text)
      const reading = new Reading(options, peeked.chunks, sample)
      await (await readers[format]()).read(reading)
      const phases = reading.builder.finishInPhases({ format, compression, encoding: "utf-8", weight: reading.weight })
      for (;;) {
        await pause(options.signal)
        const phase = phases.next()
        if (phase.done) return phase.value
      }
    } finally {
      file.close()
    }
  } catch (error) {
    options.signal?.throwIfAborted()
    throw located(path === "-" ? "standard input" : quote(path, 1000), error)
  }
}
