/** The parameters ε and δ, and their largest values. */

export type SlackParams = { readonly epsilon: number; readonly delta: number }

export const MOST_EPSILON = 4
export const MOST_DELTA = 1
