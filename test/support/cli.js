import { spawn } from "node:child_process"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("../..", import.meta.url))
export const bin = `${root}dist/cli/main.js`

/** Starts the command. `done` resolves to { code, signal, stdout, stderr }, and `json` where the output is one object. */
export function start(args, { input, ...options } = {}) {
  const child = spawn(process.execPath, [bin, ...args.map(String)], options)
  const text = { stdout: "", stderr: "" }
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (piece) => {
      text[stream] += piece
    })
  }
  child.stdin.on("error", () => {}).end(input)
  const done = new Promise((resolve) =>
    child.on("close", (code, signal) =>
      resolve({
        code,
        signal,
        ...text,
        get json() {
          return JSON.parse(text.stdout)
        },
      }),
    ),
  )
  return { child, done }
}

export const hopwise = (...args) => start(args).done

/** The environment of a process that sees the machine that machine.cjs describes. */
export const onMachine = (machine) => ({
  ...process.env,
  HOPWISE_TEST_MACHINE: JSON.stringify(machine),
  NODE_OPTIONS: `--require ${JSON.stringify(`${root}test/support/machine.cjs`)}`,
})

/** The events of one kind on standard error, every line of which must be JSON. */
export const eventsOf = (stderr, tag) =>
  stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ _tag }) => _tag === tag)
