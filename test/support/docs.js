import { readFileSync } from "node:fs"
import { root } from "./cli.js"

/** The code blocks of a page in docs/ that are in `language`, in order. */
export const codeBlocks = (page, language) =>
  Array.from(
    readFileSync(`${root}docs/${page}`, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms")),
    ([, code]) => code,
  )
