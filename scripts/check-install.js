// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a newcomer would: first
// with the Effect that npm chooses, the newest of the peer range, and then with the project's own, the oldest.
// It also follows the manual's other ways of installing. All that come from git see only what is committed.
import assert from "node:assert/strict"
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { pathToFileURL } from "node:url"
import { checkBundles } from "./install/bundles.js"
import { checkCommand } from "./install/command.js"
import { checkOtherWays, checkReadme, newProject } from "./install/manual.js"
import { run } from "./install/run.js"
import { checkEditor, checkPrograms } from "./install/types.js"

const { peerDependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"))
const OLDEST_EFFECT = peerDependencies.effect.replace("^", "")
/** Most projects have the compiler before ours, and it has the editors' language service. */
const TOOLS = ["typescript@5", `@types/node@${devDependencies["@types/node"]}`]

async function install(dir, ...packages) {
  const { stdout, stderr } = await run(dir, "npm", "install", "--engine-strict", "--loglevel=warn", ...packages)
  assert.doesNotMatch(stdout + stderr, /\bwarn/i)
}

/** The version of the project's one copy of Effect. */
async function soleEffect(dir) {
  const copies = JSON.parse((await run(dir, "npm", "query", "#effect")).stdout)
  assert.equal(copies.length, 1)
  return copies[0].version
}

async function check(dir, source) {
  await newProject(dir)
  await install(dir, source)
  await checkReadme(dir)
  await run(dir, "npm", "pkg", "set", "type=module")
  const installed = readdirSync(join(dir, "node_modules"))
  assert.deepEqual(
    installed.filter((name) => ["@effect", "bullmq", "undici"].includes(name)),
    [],
  )
  const newest = await soleEffect(dir)
  await checkCommand(dir)
  await checkBundles(dir)

  await install(dir, ...TOOLS)
  await checkPrograms(dir)
  checkEditor(dir)
  await install(dir, "--save-exact", `effect@${OLDEST_EFFECT}`)
  assert.equal(await soleEffect(dir), OLDEST_EFFECT)
  await checkPrograms(dir)
  console.log(`Installed from ${source}: all works, with Effect ${newest} and ${OLDEST_EFFECT}.`)
}

async function lint(tarball) {
  await run(".", "npx", "--no", "--", "publint", "run", tarball, "--strict")
  await run(".", "npx", "--no", "--", "attw", tarball, "--profile", "esm-only")
  console.log("publint and attw pass the package's exports and types.")
}

const scratch = mkdtempSync(join(tmpdir(), "hopwise-install-"))
try {
  await run(".", "npm", "pack", "--pack-destination", scratch)
  const tarball = join(scratch, readdirSync(scratch)[0])
  const url = `git+${pathToFileURL(resolve("."))}`
  const outcomes = await Promise.allSettled([
    check(join(scratch, "from-tarball"), tarball).then(() => lint(tarball)),
    check(join(scratch, "from-git"), url),
    checkOtherWays(join(scratch, "other-ways"), url),
  ])
  for (const { status, reason } of outcomes) if (status === "rejected") throw reason
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
