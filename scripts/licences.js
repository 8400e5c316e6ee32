// The notices that a bundle owes to the libraries in it.
import { readdirSync, readFileSync } from "node:fs"

/** A package that ships no licence file states its licence in the comment that opens its source. */
function licenceOf(folder, sources) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
  const opening = (path) => readFileSync(path, "utf8").match(/^(?:\s*\/\/.*|\s*\/\*[\s\S]*?\*\/)+/)?.[0] ?? ""
  const text = file
    ? readFileSync(`${folder}/${file}`, "utf8")
    : sources.map(opening).find((comment) => /copyright|licen[cs]e/i.test(comment))
  if (!text) throw new Error(`${folder} has no licence to keep in a bundle.`)
  return text.trim().replaceAll("\r", "")
}

/** A comment with each text once, under the packages that it covers. `inputs` are those of one of esbuild's outputs. */
export function notices(inputs) {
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
