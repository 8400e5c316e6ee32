/** The flags and arguments that several commands share. */
import * as Argument from "effect/cli/Argument"
import * as Flag from "effect/cli/Flag"
import * as Option from "effect/Option"

/** A flag that may be left out, and is then undefined. */
export const optional = <A>(flag: Flag.Flag<A>, description: string): Flag.Flag<A | undefined> =>
  flag.pipe(Flag.withDescription(description), Flag.optional, Flag.map(Option.getOrUndefined))

export const toggle = (name: string, description: string): Flag.Flag<boolean> =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.withDefault(false))

export const argument = (name: string, description: string): Argument.Argument<string> =>
  Argument.String(name).pipe(Argument.withDescription(description))

export const json = toggle("json", "Print the result as JSON.")
export const force = toggle("force", "Replace a file that is protected, or is no earlier output of the same kind.")
export const raw = toggle("raw", "Leave CSV cells as they are, even those that a spreadsheet would run.")
export const encoding = optional(
  Flag.String("encoding"),
  "The text's encoding, such as windows-1252 (default: detected).",
)
export const dir = argument("dir", "A directory that `hopwise build` wrote.")
export const seed = optional(Flag.String("seed"), "Any text; the same seed gives the same result.")
export const workers = optional(
  Flag.Int("workers").pipe(
    Flag.filter(
      (count) => count >= 1 && count <= 1024,
      () => "a number from 1 to 1024",
    ),
  ),
  "Worker threads (default: one a core).",
)

export const memory = optional(
  Flag.String("memory").pipe(Flag.withMetavar("size")),
  "The memory budget of the process, such as 2GB (default: 75% of the machine or container).",
)

export const queue = optional(
  Flag.String("queue").pipe(Flag.withMetavar("redis-url")),
  "The Redis server through which a build and its workers meet (default: $HOPWISE_QUEUE).",
)
export const queueFromEnvironment = (): string | undefined => process.env.HOPWISE_QUEUE || undefined

export const progress = Flag.Literals("progress", ["auto", "bar", "log", "jsonl", "none"]).pipe(
  Flag.withDescription("How to show progress on standard error (default: bars on a terminal, else a log)."),
  Flag.withDefault("auto"),
)

export const pairs = Flag.String("pairs").pipe(
  Flag.withMetavar("n|all"),
  Flag.filter(
    (text) => /^(all|\d{1,15})$/.test(text),
    () => 'a whole number or "all"',
  ),
  Flag.map((text): number | "all" => (text === "all" ? text : Number(text))),
)

export const scheme = optional(Flag.String("scheme"), "A scheme from `hopwise schemes` (default: thorup-zwick).")

export const params = Flag.String("param").pipe(
  Flag.withDescription("A parameter of the scheme; may be repeated."),
  Flag.withMetavar("key=value"),
  Flag.filter(
    (pair) => pair.indexOf("=") > 0,
    () => "key=value",
  ),
  Flag.atLeast(0),
  Flag.map((pairs): Record<string, string> => Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s, 2)))),
)

export const member = optional(
  Flag.String("member"),
  "Which file of an archive or a folder to read, or which sheet of a workbook.",
)

export const nodeColumn = optional(
  Flag.String("node"),
  "The list's column of nodes: a name, or a number from 1 (default: one named like node).",
)
