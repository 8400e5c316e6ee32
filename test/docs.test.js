import { existsSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { root } from "./support/cli.js"

const manual = readdirSync(join(root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"))
const prose = (path) => readFileSync(path, "utf8").replace(/^```.*?^```$/gms, "")
const anchors = (path) =>
  Array.from(prose(path).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  )

test.each(["README.md", ...manual.map((name) => `docs/${name}`)])("every link in %s leads somewhere", (page) => {
  const path = join(root, page)
  const links = Array.from(prose(path).matchAll(/\]\((?!https:)([^)]+)\)/g), ([, link]) => link)
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#")
    const target = file ? join(dirname(path), file) : path
    return !existsSync(target) || (anchor && !anchors(target).includes(anchor))
  })
  expect(broken).toEqual([])
})
