// Bundles the report's page with its libraries, so that users install none of them, and keeps their licences in it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { build } from "esbuild"

const SOURCE = "src/report/page"
const TARGET = "dist/report/page"

/** A package that ships no licence file states its licence in the comment that opens its source. */
function licenceOf(folder, sources) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
  const opening = (path) => readFileSync(path, "utf8").match(/^(?:\s*\/\/.*|\s*\/\*[\s\S]*?\*\/)+/)?.[0] ?? ""
  const text = file
    ? readFileSync(`${folder}/${file}`, "utf8")
    : sources.map(opening).find((comment) => /copyright|licen[cs]e/i.test(comment))
  if (!text) throw new Error(`${folder} has no licence to keep in the report.`)
  return text.trim().replaceAll("\r", "")
}

/** Each text once, under the packages that it covers. */
function notices(inputs) {
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0)
  const folders = new Set(used.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []))
  const covered = new Map()
  for (const folder of [...folders].sort()) {
    const text = licenceOf(
      folder,
      used.filter((path) => path.startsWith(`${folder}/`)),
    )
    covered.set(text, [...(covered.get(text) ?? []), folder.replace(/^.*node_modules\//, "")])
  }
  const sections = [...covered].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}`)
  return `/*! This script includes the following libraries.\n\n${sections.join("\n\n").replaceAll("*/", "* /")}\n*/\n`
}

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
