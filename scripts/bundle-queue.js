// Builds BullMQ into dist/workers/queue/bullmq.js. As a dependency it would bring 15 MB, and a native add-on with an
// install script.
import { writeFileSync } from "node:fs"
import { build } from "esbuild"
import { notices } from "./licences.js"

const FILE = "dist/workers/queue/bullmq.js"
/** BullMQ finds its Redis client with `require`. */
const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);'

export async function bundleQueue() {
  const { outputFiles, metafile } = await build({
    entryPoints: [FILE],
    outfile: FILE,
    allowOverwrite: true,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    // This is msgpackr without its add-on.
    alias: { msgpackr: "./node_modules/msgpackr/index.js" },
    external: ["ioredis", "pg", "@valkey/valkey-glide"],
    banner: { js: REQUIRE },
    minifyWhitespace: true,
    legalComments: "none",
    metafile: true,
    write: false,
  })
  writeFileSync(FILE, notices(metafile.outputs[FILE].inputs) + outputFiles[0].text)
}
