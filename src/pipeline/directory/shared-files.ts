import { sharedBytes } from "../../base/files.js"
import { readStored } from "../../tables/stored-file.js"
import type { SharedMemory, Task } from "../task.js"
import { Checkpoint } from "./checkpoint.js"

/** Reads files into memory that threads can share. A file is read once for as long as some stage uses it. */
export class SharedFiles {
  private readonly held = new Map<string, WeakRef<Uint8Array>>()

  graph({ dir, recipe: { graph } }: Pick<Task, "dir" | "recipe">): SharedMemory {
    return { [graph.sha256]: this.once(graph.sha256, () => readStored(dir, graph)) }
  }

  /** The outputs of those inputs that are jobs. */
  outputs(dir: string, inputs: Task["inputs"]): SharedMemory {
    const jobs = Object.values(inputs).filter(({ single }) => single)
    return Object.fromEntries(
      jobs.map(({ key }) => [key, this.once(key, () => new Checkpoint(dir, key, 0).read(0, sharedBytes))]),
    )
  }

  private once(key: string, read: () => Uint8Array): Uint8Array {
    const known = this.held.get(key)?.deref()
    if (known) return known
    for (const [other, bytes] of this.held) if (!bytes.deref()) this.held.delete(other)
    const bytes = read()
    this.held.set(key, new WeakRef(bytes))
    return bytes
  }
}
