// Joins the modules of a worker thread into dist/workers/shard-worker.js. Every thread of every build would otherwise
// spend a tenth of a second on finding and linking them. The stages of a scheme still run only when they are asked for.
import { build } from "esbuild"

const FILE = "dist/workers/shard-worker.js"

export const bundleWorker = () =>
  build({
    entryPoints: [FILE],
    outfile: FILE,
    allowOverwrite: true,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    // This also puts the values of constants in their places, which a bundle makes variables.
    minifySyntax: true,
    minifyWhitespace: true,
  })
