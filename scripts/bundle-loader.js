// Joins the modules that every load of a graph needs into dist/formats/load.js. Node takes a millisecond to link each,
// and all formats take part in detection.
import { relative, resolve, sep } from "node:path"
import { build } from "esbuild"

const HOME = resolve("dist/formats")

const plugin = {
  name: "hopwise",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) => {
      const fromHome = relative(HOME, resolve(resolveDir, path)).replaceAll(sep, "/")
      // faults.js remembers the places of errors, so there must be only one of it.
      const stays = kind === "dynamic-import" || fromHome.startsWith("../") || fromHome === "faults.js"
      return stays && kind !== "entry-point" ? { path: `./${fromHome}`, external: true } : undefined
    })
  },
}

export const bundleLoader = () =>
  build({
    entryPoints: [`${HOME}/load.js`],
    outdir: HOME,
    allowOverwrite: true,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    plugins: [plugin],
  })
