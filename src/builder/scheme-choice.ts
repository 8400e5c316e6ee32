/**
 * The types by which an editor completes a scheme's id and its parameters. They suggest and never refuse: programs may
 * pass any text, as flags do, and the build checks it.
 */
import type { Params } from "../pipeline/task.js"
import type { SchemeParameters } from "../schemes/registry.js"

/** The id of one of the schemes that `schemes` lists. */
export type SchemeId = keyof SchemeParameters

/** Any text. A plain `string` would swallow the suggestions beside it. */
export type Suggesting<Known extends string> = Known | (string & {})

type Suggested<Values> = {
  readonly [Key in keyof Values]?: Suggesting<Extract<Values[Key], string>> | number | boolean
}

/** The parameters of the scheme with this id. */
export type SchemeParams<Id extends string = string> = Id extends SchemeId
  ? Suggested<SchemeParameters[Id]> & Params
  : Params

export interface SchemeChoice<Id extends string> {
  /** By default "thorup-zwick". */
  readonly scheme?: Id | SchemeId | undefined
  /** The scheme's parameters. */
  readonly params?: SchemeParams<NoInfer<Id>> | undefined
}
