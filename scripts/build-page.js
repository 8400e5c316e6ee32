// Bundles the report's page with its libraries, so that users install none of them, and keeps their licences in it.
import { rmSync, writeFileSync } from "node:fs"
import { build } from "esbuild"
import { notices } from "./licences.js"

const SOURCE = "src/report/page"
const TARGET = "dist/report/page"

export async function buildPage() {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${SOURCE}/main.ts`, `${SOURCE}/style.css`],
    outdir: TARGET,
    bundle: true,
    minify: true,
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
  })
  const [script, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end)).text)
  const whole = notices(metafile.outputs[`${TARGET}/main.js`].inputs) + script
  if (/<\/?script/i.test(whole)) throw new Error("The report's script can't stand inside a <script> element.")
  // What tsc made of the page imports libraries that users don't have.
  rmSync(TARGET, { recursive: true, force: true })
  writeFileSync(`${TARGET}.js`, whole)
  writeFileSync(`${TARGET}.css`, style)
}
