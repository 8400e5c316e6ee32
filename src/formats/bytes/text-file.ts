import { InputError, quote } from "../../base/errors.js"
import { located } from "../faults.js"
import { type Chunks, peek } from "./chunks.js"
import { decompress } from "./compression.js"
import { openFile } from "./file.js"
import { Text } from "./text.js"

export interface TextFileOptions {
  readonly encoding?: string | undefined
  readonly signal?: AbortSignal | undefined
  /** What the file should be. It replaces the advice of errors, where that is about graphs. */
  readonly remedy: string
}

/** Hands `read` a file that is not a graph, unpacked and as UTF-8. Errors name the file. Resolves to the warnings. */
export async function readTextFile(
  path: string,
  { encoding, signal, remedy }: TextFileOptions,
  read: (text: Chunks) => Promise<void>,
): Promise<string[]> {
  try {
    const file = await openFile(path, { signal })
    try {
      const { head, chunks } = await peek((await decompress(file.chunks)).chunks, 8)
      const text = new Text(head, encoding)
      await read(text.decode(chunks))
      return text.warnings
    } finally {
      file.close()
    }
  } catch (error) {
    signal?.throwIfAborted()
    const misleads = error instanceof InputError && /--format|graph|hopwise info/.test(error.remedy ?? "")
    if (misleads) Object.assign(error, { remedy })
    throw located(path === "-" ? "standard input" : quote(path, 1000), error)
  }
}
