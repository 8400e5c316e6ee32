/** Runs the command line, and turns however it ends into one message and an exit code. */

import * as NodeServices from "@effect/platform-node/NodeServices"
import * as Cause from "effect/Cause"
import * as CliConfig from "effect/cli/CliConfig"
import * as CliError from "effect/cli/CliError"
import * as CliOutput from "effect/cli/CliOutput"
import * as Command from "effect/cli/Command"
import * as GlobalFlag from "effect/cli/GlobalFlag"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { LongWork, onceLoaded } from "../base/attempt.js"
import { isHopwiseError, UsageError } from "../base/errors.js"
import { errorCode, fileError } from "../base/files.js"
import { mendStandardOutput } from "../base/standard-output.js"
import { VERSION } from "../base/version.js"
import { commands } from "./commands.js"
import { breakable } from "./terminal/breakable.js"
import { speakInEvents, tellFailure, tellInterruption, warn } from "./terminal/output.js"

const hopwise = Command.make("hopwise").pipe(
  Command.withDescription("Compact routing tables with a guaranteed bound on stretch."),
  Command.withSubcommands(commands),
  Command.withExamples([
    { description: "Build tables, and send a packet through them", command: "hopwise build roads.csv --out tables" },
    { command: "hopwise route tables a c" },
    { description: "A command's flags and examples", command: "hopwise help build" },
  ]),
)

/** A mistake in the arguments is reported like any other error, not under a page of help. */
const presenter: CliOutput.Presenter = {
  present(event) {
    if (event._tag === "Version") return Effect.sync(() => console.log(`hopwise ${VERSION}`))
    return event._tag === "Help" ? CliOutput.defaultPresenter.present(event) : Effect.void
  },
}

const SIGNALS = { SIGINT: 130, SIGTERM: 143, ...(process.platform === "win32" && { SIGBREAK: 130 }) } as const
/** Wrappers such as npm and `timeout` pass on a signal that the process has had already. */
const ECHO_MS = 500

const BUILDING = ["build", "compare", "simulate"]

/** The exporter's code loads only for a command that builds, and only if a collector is named. */
function withTelemetry<A, E, R>(command: string, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
  const isNamed = Object.entries(process.env).some(
    ([name, value]) => /^OTEL_EXPORTER_OTLP_(\w+_)?ENDPOINT$/.test(name) && value,
  )
  if (!isNamed || !BUILDING.includes(command)) return work
  return onceLoaded(
    () => import("./telemetry/export.js"),
    ({ exporting }) => exporting(work, process.env, warn),
  )
}

/** `hopwise help <topic>` as the parser takes it. An unknown topic stays an unknown command, and so gets suggestions. */
function askForHelp(topic = "help"): string[] {
  if (topic === "help" || topic.startsWith("-")) return ["--help"]
  return commands.some((group) => group.commands.some(({ name }) => name === topic)) ? [topic, "--help"] : [topic]
}

export function main(given: ReadonlyArray<string>): void {
  const args = given[0] === "help" ? askForHelp(given[1]) : given
  // Read here, because arguments that can't be parsed must be reported in the form that they ask for.
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args
  const json = flags.includes("--json")
  if (flags.some((flag, at) => flag === "--progress=jsonl" || (flag === "--progress" && flags[at + 1] === "jsonl"))) {
    speakInEvents()
  }
  let interruptedWith = SIGNALS.SIGINT as number
  process.stderr.on("error", () => {})
  mendStandardOutput()
  let failed = false
  process.stdout.on("error", (error) => {
    // A reader that has had enough, such as `head`, is no failure, and hides none. A worker has no end to wait for.
    if (errorCode(error) === "EPIPE" ? args[0] !== "worker" : failed) return
    process.exit(errorCode(error) === "EPIPE" ? 0 : complain(fileError(error, "write", "standard output"), false))
  })
  const fiber = Command.runWith(hopwise, { version: VERSION })(args).pipe(
    (work) => withTelemetry(args[0], work),
    Effect.provideService(LongWork, breakable),
    Effect.provideService(CliOutput.Presenter, presenter),
    Effect.provide([
      NodeServices.layer,
      CliConfig.layer({ builtIns: [GlobalFlag.Help, GlobalFlag.Version, GlobalFlag.Completions] }),
    ]),
    Effect.runFork,
  )
  for (const [signal, code] of Object.entries(SIGNALS)) {
    process.on(signal, () => {
      interruptedWith = code
      // After that, a second signal kills the process outright, which checkpoints survive too.
      setTimeout(() => process.removeAllListeners(signal), ECHO_MS).unref()
      fiber.interruptUnsafe()
    })
  }
  fiber.addObserver((exit) => {
    if (Exit.isSuccess(exit)) return
    const code = Cause.hasInterruptsOnly(exit.cause)
      ? interrupted(flags, interruptedWith)
      : complain(Cause.squash(exit.cause), json)
    failed = code !== 0
    // An open standard input must not keep a failed command alive.
    process.stdout.write("", () => process.stderr.write("", () => process.exit(code)))
  })
}

function interrupted(flags: ReadonlyArray<string>, exitCode: number): number {
  const resumes =
    (flags[0] === "build" && !flags.includes("--dry-run")) ||
    flags[0] === "compare" ||
    (flags[0] === "matrix" && flags.includes("--out"))
  tellInterruption(resumes ? "Interrupted. Run the same command again to resume." : "Interrupted.", exitCode)
  return exitCode
}

function complain(error: unknown, json: boolean): number {
  if (CliError.isCliError(error) && error._tag === "ShowHelp") {
    return error.errors.length === 0 ? 0 : complain(misuse(error), json)
  }
  const { _tag, message, remedy, exitCode } = isHopwiseError(error)
    ? error
    : {
        _tag: "UnexpectedError",
        message: `Unexpected failure: ${error instanceof Error ? error.message : String(error)}`,
        remedy: "Please report it; HOPWISE_DEBUG=1 shows where it happened.",
        exitCode: 3,
      }
  if (process.env.HOPWISE_DEBUG) console.error(error)
  const record = { _tag, message, remedy }
  tellFailure(record, exitCode)
  if (json) console.log(JSON.stringify({ error: record }))
  return exitCode
}

/** The parser's first complaint. Its suggestions for a typo go into the remedy. */
function misuse({ errors: [first], commandPath }: CliError.ShowHelp): UsageError {
  const suggestions = "suggestions" in first ? first.suggestions : []
  const dashed = first._tag === "UnrecognizedOption" && commandPath.includes("route")
  // The argument that is quoted may be a queue's URL, with its password.
  const message = first.message
    .replace(/\n\s+Did you mean this\?\n.*/s, "")
    .replace(/\s+/g, " ")
    .replace(/(rediss?:\/\/).*@/gi, "$1…@")
    .trim()
  const remedy = [
    ...(suggestions.length > 0 ? [`Did you mean ${suggestions.join(" or ")}?`] : []),
    ...(dashed ? ["Put -- before names that start with a dash."] : []),
    `See \`${commandPath.join(" ")} --help\`.`,
  ]
  return new UsageError({ message, remedy: remedy.join(" ") })
}
