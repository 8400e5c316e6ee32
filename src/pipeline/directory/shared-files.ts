import { sharedBytes } from "../../base/files.js"
import { readStored, type StoredFile } from "../../tables/stored-file.js"
import type { SharedMemory, Task } from "../task.js"
import { Checkpoint } from "./checkpoint.js"

/** The graph, or else the output of the job with this key. */
export type SharedFile = { readonly dir: string; readonly key: string; readonly graph?: StoredFile }

export const readShared = ({ dir, key, graph }: SharedFile): Uint8Array =>
  graph ? readStored(dir, graph) : new Checkpoint(dir, key, 0).read(0, sharedBytes)

const outputsOf = (dir: string, inputs: Task["inputs"]): SharedFile[] =>
  Object.values(inputs).flatMap(({ single, key }) => (single ? [{ dir, key }] : []))

/** Reads files into memory that threads can share. A file is read once for as long as some stage uses it. */
export class SharedFiles {
  private readonly held = new Map<string, WeakRef<Uint8Array>>()
  private readonly coming = new Map<string, Promise<Uint8Array>>()

  /** The outputs of those inputs that are jobs. */
  outputs(dir: string, inputs: Task["inputs"]): SharedMemory {
    return Object.fromEntries(
      outputsOf(dir, inputs).map((file) => [
        file.key,
        this.held.get(file.key)?.deref() ?? this.keep(file.key, readShared(file)),
      ]),
    )
  }

  /** Those and the graph, for a thread that must not wait for the disk, and so has another `read`. */
  async fetch(
    { dir, recipe: { graph }, inputs }: Task,
    read: (file: SharedFile) => Promise<Uint8Array>,
  ): Promise<SharedMemory> {
    const one = async (file: SharedFile): Promise<[string, Uint8Array]> => {
      const { key } = file
      const known = this.held.get(key)?.deref()
      if (known) return [key, known]
      const coming =
        this.coming.get(key) ??
        read(file)
          .then((bytes) => this.keep(key, bytes))
          .finally(() => this.coming.delete(key))
      this.coming.set(key, coming)
      return [key, await coming]
    }
    return Object.fromEntries(
      await Promise.all([{ dir, key: graph.sha256, graph }, ...outputsOf(dir, inputs)].map(one)),
    )
  }

  private keep(key: string, bytes: Uint8Array): Uint8Array {
    for (const [other, held] of this.held) if (!held.deref()) this.held.delete(other)
    this.held.set(key, new WeakRef(bytes))
    return bytes
  }
}
