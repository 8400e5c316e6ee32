import { execFile } from "node:child_process"

/** Resolves to the program's `code`, `stdout` and `stderr`, however it ends. */
export const attempt = (options, command, ...args) =>
  new Promise((resolve) => {
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    )
  })

/** The same for a program that must succeed. */
export async function run(cwd, command, ...args) {
  const result = await attempt({ cwd }, command, ...args)
  if (result.code !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${result.stdout}${result.stderr}`)
  return result
}
