// A worker entry. The build's seed says what trouble its shards get into.
import { appendFileSync, readFileSync } from "node:fs"
import { tables } from "#pipeline/outputs.js"
import { serveShards } from "#workers/shard-service.js"

const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)

const troubles = {
  /** The first block ends its thread `times` times, and counts its attempts in `log`. */
  crash({ log, times }, block) {
    if (block.index > 0) return
    appendFileSync(log, "x")
    if (readFileSync(log).length <= times) process.exit(7)
  },
  allocate: () => new ArrayBuffer(2 ** 52),
  /** Each block fills and holds `megabytes`, about as fast as a search would. */
  hog({ megabytes }) {
    const held = new Uint8Array(megabytes * 1e6)
    for (let at = 0; at < held.length; at += 5e6) pause(held.fill(1, at, at + 5e6) && 5)
    pause(60)
  },
}

export async function planOf({ seed }) {
  const trouble = JSON.parse(seed)
  const run = () => (block, out) => {
    troubles[trouble.kind](trouble, block)
    for (let node = block.start; node < block.end; node++) out.finishNode({ entries: 0 })
  }
  return { tables: tables({ version: 1, layout: 1, inputs: {}, run }) }
}

export default serveShards(planOf)
