// What the README and the page on installing tell a newcomer to type, as it is printed.
import assert from "node:assert/strict"
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { delimiter, join } from "node:path"
import { codeBlocks } from "../../test/support/docs.js"
import { run } from "./run.js"

const README = readFileSync("README.md", "utf8")
const [IN_A_CLONE, IN_A_PROJECT] = codeBlocks("../README.md", "sh")

/** Runs lines in a shell in which npx fetches nothing, and whose global packages are in `prefix`. */
async function typed(cwd, lines, prefix = join(cwd, "global")) {
  const PATH = `${join(prefix, "bin")}${delimiter}${process.env.PATH}`
  const env = [
    `PATH=${PATH}`,
    `npm_config_prefix=${prefix}`,
    `YARN_CACHE_FOLDER=${prefix}/cache`,
    "npm_config_yes=false",
  ]
  return (await run(cwd, "env", ...env, "bash", "-ec", lines)).stdout
}

export async function newProject(dir) {
  mkdirSync(dir)
  await run(dir, "npm", "init", "-y")
}

/** `dir` is a new project with the package installed. */
export async function checkReadme(dir) {
  assert.match(await typed(dir, IN_A_PROJECT), /The tables keep their promise/)
  const [, file, command] = /Save this as\s`(.*?)`, and run `(.*?)`/.exec(README)
  writeFileSync(join(dir, file), codeBlocks("../README.md", "js")[0])
  assert.match(await typed(dir, command), /^17 forwards to \d+\n$/)
  await run(dir, process.execPath, "--input-type=commonjs", "-e", 'require("hopwise/promises").schemes()')
  rmSync(join(dir, "tables"), { recursive: true })
}

/** The table's other ways of installing from `url`, and the example in a clone. */
export async function checkOtherWays(dir, url) {
  const page = readFileSync("docs/installing.md", "utf8")
  const prefix = (way) => join(dir, `${way}-global`)
  async function install(way, heading) {
    const [, lines, command] = new RegExp(`^\\| ${heading} \\| \`(.*)\` \\| \`(.*)\` \\|$`, "m").exec(page)
    const output = await typed(join(dir, way), `${lines.replace("URL", url)}\n${command} --version`, prefix(way))
    assert.match(output, /^hopwise \d/m)
    console.log(`${heading}: the manual's way works.`)
  }
  mkdirSync(dir)
  for (const way of ["yarn", "machine"]) await newProject(join(dir, way))
  await typed(dir, "npm install --global yarn@1", prefix("yarn"))
  await install("yarn", "A project with Yarn 1")
  await install("machine", "The whole machine")

  await run(dir, "git", "clone", url.replace("git+", ""), "clone")
  const [example] = IN_A_CLONE.split("\n")
  for (const lines of [example, "npm run example"])
    assert.match(await typed(join(dir, "clone"), lines), /The tables keep their promise/)
  await install("clone", "A clone")
}
