/** Answers a stream of distance queries, a line for each pair and in their order. */
import { once } from "node:events"
import type { Writable } from "node:stream"
import { readPairs } from "../formats/lists/pairs.js"
import { csvLine } from "../formats/writers/text-formats.js"
import { Distances } from "./distances.js"
import { openStore } from "./tables.js"

interface AnswerOptions {
  readonly json: boolean
  /** Leaves CSV cells as they are, even those that a spreadsheet would run as a formula. */
  readonly raw: boolean
  readonly encoding?: string | undefined
  readonly signal: AbortSignal
}

/** Resolves to the warnings. If a pair fails, the answers to all before it have been written. */
export async function answerPairs(
  dir: string,
  pairs: string,
  out: Writable,
  { json, raw, encoding, signal }: AnswerOptions,
): Promise<string[]> {
  const store = openStore(dir)
  let header = json ? "" : "from,to,distance\n"
  let lines = ""
  const drain = async (): Promise<void> => {
    if (lines === "") return
    const hasRoom = out.write(header + lines)
    header = lines = ""
    // Waiting either way lets a signal, or the news of a closed pipe, come through.
    await (hasRoom ? new Promise(setImmediate) : once(out, "drain", { signal }))
  }
  try {
    const distances = new Distances(store)
    const visit = (from: string, to: string): void => {
      const distance = distances.between(from, to)
      lines += json ? `${JSON.stringify({ from, to, distance })}\n` : csvLine([from, to, distance], raw)
    }
    const warnings = await readPairs(pairs, { encoding, signal, visit, drain }).finally(drain)
    out.write(header)
    return warnings
  } finally {
    store.close()
  }
}
