/** The entry of the thread that reads and checks a worker's shared files. */
import { collectGarbage } from "../../base/memory.js"
import { readShared, type SharedFile } from "../../pipeline/directory/shared-files.js"
import { type Reply, reply } from "../reply.js"

export default (file: SharedFile): Promise<Reply<Uint8Array>> =>
  reply(() => {
    // This thread makes so little garbage that it would hold on to every graph that it has read.
    if (file.graph) collectGarbage()
    return readShared(file)
  })
