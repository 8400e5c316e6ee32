/** The kinds of value that OpenTelemetry's variables have. One that is empty is unset, and so is a bad one, after a warning. */
import { readFileSync } from "node:fs"

/** The most milliseconds that a timer takes. */
export const LONGEST = 2 ** 31 - 1

export class Variables {
  /** They never hold a value, which may be a secret. */
  readonly warnings = new Set<string>()

  constructor(private readonly env: NodeJS.ProcessEnv) {}

  /** The first of the variables that `parse` makes something of, without throwing. */
  first<T>(names: ReadonlyArray<string>, expected: string, parse: (text: string) => T | undefined): T | undefined {
    for (const name of names) {
      const text = this.env[name]?.trim()
      if (!text) continue
      try {
        const value = parse(text)
        if (value !== undefined) return value
      } catch {}
      this.warnings.add(`${name} is ignored: it must be ${expected}.`)
    }
    return undefined
  }

  text(name: string): string | undefined {
    return this.first([name], "text", (text) => text)
  }

  choice<const T extends string>(names: ReadonlyArray<string>, choices: ReadonlyArray<T>): T | undefined {
    const expected = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`
    return this.first(names, expected, (text) => choices.find((choice) => choice === text.toLowerCase()))
  }

  /** A list's entries, in lower case. */
  words(name: string): string[] | undefined {
    return this.first([name], "a list", (text) => entriesOf(text.toLowerCase()))
  }

  /** A count, or milliseconds. */
  whole(names: ReadonlyArray<string>, least: number): number | undefined {
    return this.first(names, `a whole number, at least ${least}`, (text) =>
      /^\d+$/.test(text) && Number(text) >= least ? Math.min(Number(text), LONGEST) : undefined,
    )
  }

  /** `decode` gets each key and value as they are written, and may throw. */
  pairs(
    names: ReadonlyArray<string>,
    decode: (key: string, value: string) => readonly [string, string],
  ): Record<string, string> | undefined {
    return this.first(names, "key=value pairs with commas between them, percent-encoded", (text) => {
      const pairs = entriesOf(text).map((entry) => /^([^=]+)=(.*)$/s.exec(entry))
      if (!pairs.every((pair) => pair !== null)) return undefined
      return Object.fromEntries(pairs.map(([, key, value]) => decode(key.trim(), value.trim())))
    })
  }

  file(names: ReadonlyArray<string>): Buffer | undefined {
    return this.first(names, "the path of a file that can be read", (path) => readFileSync(path))
  }
}

const entriesOf = (list: string): string[] => list.split(",").flatMap((entry) => entry.trim() || [])
