// What a compiled checkout shows of its public interface, as lists of plain facts.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"

const manifestOf = (project) => JSON.parse(readFileSync(join(project, "package.json"), "utf8"))
const distinct = (facts) => [...new Set(facts)].sort()

/** With a `signal`, standard input stays open, and the signal is sent at the first progress event. */
async function command(project, args, { cwd, input, signal } = {}) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, HOPWISE_QUEUE: "" }
  const child = spawn(process.execPath, [join(project, manifestOf(project).bin.hopwise), ...args], { cwd, env })
  if (signal) child.stderr.once("data", () => child.kill(signal))
  else child.stdin.on("error", () => {}).end(input)
  const text = ["", ""]
  for (const [at, stream] of [child.stdout, child.stderr].entries()) {
    stream.setEncoding("utf8").on("data", (piece) => {
      text[at] += piece
    })
  }
  const [code] = await once(child, "close")
  return { code, stdout: text[0], stderr: text[1] }
}

/** Each value that an entry point exports, with its kind. A release's program.ts uses the types. */
export async function exportsOf(project, entry) {
  const loaded = await import(pathToFileURL(join(project, manifestOf(project).exports[entry].default)))
  return distinct(Object.entries(loaded).map(([name, value]) => `${name}: ${typeof value}`))
}

/** What the help lists: commands, the places of arguments, flags with the kind of their values, and choices. */
export async function usageOf(project, name) {
  const { stdout } = await command(project, [...(name === "hopwise" ? [] : [name]), "--help"])
  const rows = (title) => stdout.match(new RegExp(`^${title}\\n((?: .*\\n)+)`, "m"))?.[1].match(/\S.*/g) ?? []
  const flags = [...rows("FLAGS"), ...rows("GLOBAL FLAGS")].flatMap((row) => {
    const [flag, ...rest] = row.split(/ {2,}/)[0].split(/,? /)
    const choices = row.match(/\(choices: (.*)\)/)?.[1].split(", ")
    if (choices) return choices.map((choice) => `${flag} ${choice}`)
    return rest[0]?.startsWith("-") ? [flag, ...rest] : [rest.length > 0 ? `${flag} <value>` : flag]
  })
  const places = rows("ARGUMENTS").map((row, at) => `argument ${at + 1}: ${row.split(" ")[0]}`)
  const commands = Array.from(stdout.matchAll(/^(SUBCOMMANDS|[A-Z].*:)$/gm), ([title]) => rows(title)).flat()
  return distinct([...commands.map((row) => `command ${row.split(" ")[0]}`), ...places, ...flags])
}

/** Values that programs choose by. Of all others but defaults, only the type is promised. */
const NAMES = new Set(["_tag", "id", "state", "outcome", "format", "addressing", "choices", "family"])

/** Every path into a JSON value, with the type at its end. The keys of `notes` are not promised. */
function fieldsOf(value, path = "", key = "") {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`, key))]
  if (value === null) return [`${path}: null`]
  const isName = key === "default" || (NAMES.has(key) && typeof value === "string")
  if (typeof value !== "object") return [`${path}: ${isName ? JSON.stringify(value) : typeof value}`]
  if (key === "notes") return [`${path}: object`]
  const kind = value._tag ?? value.id
  const prefix = typeof kind === "string" ? `${path}(${kind})` : path
  return Object.entries(value).flatMap(([name, item]) => fieldsOf(item, `${prefix}.${name}`, name))
}

const jsonLines = (text) => text.match(/^\{.*/gm)?.map((line) => JSON.parse(line)) ?? []

/** Flips a bit of the largest stored table file. */
function damage(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((name) => /^tables-.*\.bin$/.test(name))
  const [path] = files.map((name) => join(dir, name)).sort((a, b) => statSync(b).size - statSync(a).size)
  const bytes = readFileSync(path)
  bytes[bytes.length - 1] ^= 1
  writeFileSync(path, bytes)
}

/** Runs one use of the command in `cwd`: its exit code, the fields of its JSON and events, or its CSV's columns. */
export async function factsOfUse(project, cwd, { run, files = {}, damaged, csv, ...options }) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  if (damaged) damage(join(cwd, damaged))
  const { code, stdout, stderr } = await command(project, run.split(" "), { cwd, ...options })
  const columns = csv ? stdout.split("\n")[0].split(",") : []
  return distinct([
    `exit ${code}`,
    ...columns.map((name, at) => `column ${at + 1}: ${name.trim()}`),
    ...jsonLines(stdout).flatMap((line) => fieldsOf(line, "out")),
    // How far a run got before it failed is a matter of timing.
    ...jsonLines(stderr)
      .filter(({ _tag }) => code === 0 || _tag !== "StageAdvanced")
      .flatMap((line) => fieldsOf(line, "err")),
  ])
}
