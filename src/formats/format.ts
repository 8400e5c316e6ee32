/** What a text format is: one file in readers/ that can tell its files and read them, and a line in registry.ts. */
import type { Reader, Sample } from "./reading.js"
import type { Row } from "./records/heading.js"

/**
 * How sure a claim is, the surest first.
 * - marked: the text has a signature or keywords that nothing else has.
 * - shaped: its lines follow a rule that chance would break.
 * - likely: its lines look so.
 * - possible: nothing speaks against it.
 */
export const SURENESS = ["marked", "shaped", "likely", "possible"] as const

export interface Claim {
  readonly sure: (typeof SURENESS)[number]
  /** What the text is known by, for the user. */
  readonly why: string
}

/** The start of a text, in the forms that claims look at. */
export interface Evidence extends Sample {
  /** The file's, without the ending of a compression. It says little: .gr, .txt and .json each mean several things. */
  readonly name: string
  /** The text without the white space in front. */
  readonly start: string
  /** The first lines that are neither blank nor comments; and each as its words. */
  readonly rows: ReadonlyArray<string>
  readonly fields: ReadonlyArray<Row>
  /** They are all of the text's rows. */
  readonly allRows: boolean
  /** What parts their cells; undefined for white space. */
  readonly delimiter: string | undefined
}

export interface Format {
  /** Its value of `--format`. */
  readonly id: string
  /** columns: --source, --target, --direction and --reverse-weight. edge attributes: the last two. node attributes: --node-name. */
  readonly has?: ReadonlyArray<"columns" | "edge attributes" | "node attributes">
  claim(evidence: Evidence): Claim | false
  readonly read: Reader
}

export const marked = (why: string): Claim => ({ sure: "marked", why })
export const shaped = (why: string): Claim => ({ sure: "shaped", why })
export const likely = (why: string): Claim => ({ sure: "likely", why })
export const possible = (why: string): Claim => ({ sure: "possible", why })
