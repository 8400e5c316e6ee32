import type { SchemeId } from "../builder/scheme-choice.js"
import type { Params } from "../pipeline/task.js"
import type { Parameter } from "../schemes/parameters.js"
import { DEFAULT_SCHEME, schemes } from "../schemes/registry.js"

/** What a scheme promises, and what it takes. */
export interface SchemeInfo {
  readonly id: SchemeId
  /** When to choose it. */
  readonly summary: string
  /** A formula for people, like `tableSize`. */
  readonly stretch: string
  readonly tableSize: string
  /** Whether a sender needs a label from the build, or only the destination's name. */
  readonly addressing: "label" | "name"
  /** It can answer distance queries. */
  readonly distances: boolean
  /** The values that its parameters must have on a directed graph; null if it takes none. */
  readonly directed: Partial<Params> | null
  readonly parameters: Readonly<Record<string, Parameter>>
}

/** Every scheme, and the id of the default. */
export interface SchemeList {
  readonly default: SchemeId
  readonly schemes: ReadonlyArray<SchemeInfo>
}

/** A copy, which the caller may change. */
export const listSchemes = (): SchemeList =>
  structuredClone({
    default: DEFAULT_SCHEME,
    schemes: schemes.map(({ id, summary, promise, tableSize, addressing, parameters, distances, directed }) => ({
      id: id as SchemeId,
      summary,
      stretch: promise,
      tableSize,
      addressing,
      distances: distances !== undefined,
      directed: directed ?? null,
      parameters,
    })),
  })
