// Replaces dist/cli/program.js by a bundle that has Effect built in. Node takes a third of a second to find and link
// Effect's modules one by one, and every command would wait for that. The library's entry points stay unbundled.
import { readFileSync, writeFileSync } from "node:fs"
import { build } from "esbuild"

/** As deep as dist/base, so that own-files.js finds the workers and kernels from here too. */
const OUT = "dist/cli"
const BUILT_IN = ["effect", "@effect/platform-node", "@effect/platform-node-shared"]

const plugin = {
  name: "hopwise",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/bullmq\.js$/ }, () => ({ path: "../workers/queue/bullmq.js", external: true }))
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === "entry-point" || path.startsWith("#") || BUILT_IN.some((name) => `${path}/`.startsWith(`${name}/`))
        ? undefined
        : { external: true, sideEffects: false },
    )
  },
}

export async function bundleCommand() {
  await build({
    entryPoints: [`${OUT}/program.js`],
    outdir: OUT,
    chunkNames: "bundled-[hash]",
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    plugins: [plugin],
  })
  const notices = BUILT_IN.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`)
  writeFileSync(
    `${OUT}/bundled-LICENSES.txt`,
    [...notices, readFileSync("node_modules/effect/THIRD_PARTY_NOTICES.md")].join("\n\n"),
  )
}
