// Replaces dist/cli/program.js by a bundle that has Effect built in. Node takes a third of a second to find and link
// Effect's modules one by one, and every command would wait for that. The library's entry points stay unbundled.
// This is Rolldown's job and not esbuild's, which would cut what a build needs into over a hundred chunks.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs"
import { build } from "rolldown"

/** As deep as dist/base, so that own-files.js finds the workers and kernels from here too. */
const OUT = "dist/cli"
const BUILT_IN = ["effect", "@effect/platform-node", "@effect/platform-node-shared"]
/** What every build loads goes into the first chunk. */
const EAGER = ["../builder/build.js", "../formats/load.js"]

const plugin = {
  name: "hopwise",
  resolveId(path, importer) {
    if (path === "./bullmq.js") return { id: "../workers/queue/bullmq.js", external: "absolute" }
    const isOurs = !importer || /^[./#]/.test(path) || BUILT_IN.some((name) => `${path}/`.startsWith(`${name}/`))
    return isOurs ? null : { id: path, external: true, moduleSideEffects: false }
  },
}

export async function bundleCommand() {
  appendFileSync(`${OUT}/program.js`, EAGER.map((path) => `import "${path}"\n`).join(""))
  await build({
    input: `${OUT}/program.js`,
    platform: "node",
    plugins: [plugin],
    preserveEntrySignatures: "allow-extension",
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    // Errors take their names from their classes.
    output: {
      dir: OUT,
      chunkFileNames: "bundled-[hash].js",
      minify: { mangle: false, compress: { keepNames: { class: true, function: false } } },
      comments: false,
    },
  })
  const notices = BUILT_IN.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`)
  writeFileSync(
    `${OUT}/bundled-LICENSES.txt`,
    [...notices, readFileSync("node_modules/effect/THIRD_PARTY_NOTICES.md")].join("\n\n"),
  )
}
