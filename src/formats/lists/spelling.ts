/** The names in a list, as the graph has them. */
import { quote } from "../../base/errors.js"
import { findNode, type Names, nameOf } from "../../graph/names.js"
import { nameReader } from "../writers/guarded-names.js"

/** A whole number that went through a column of floats: pandas writes 7.0, and R writes 100000 as 1e+05. */
const AS_FLOAT = /^-?\d{1,15}\.0+$|^\d(\.\d+)?e\+(0\d|1[0-4])$/

/** Gives the graph's name for an id that is spelt as a float in the list and not in the graph, or the other way round. */
function respeller(names: Names): (given: string) => string {
  const hasFloats = AS_FLOAT.test(nameOf(names, names.sorted[0]))
  return (given) => {
    const isFloat = AS_FLOAT.test(given)
    if (!(isFloat || hasFloats) || findNode(names, given) >= 0) return given
    const whole = isFloat ? String(Number(given)) : given
    return [whole, `${whole}.0`].find((name) => findNode(names, name) >= 0) ?? given
  }
}

/** Gives each name of `list`, which is a path or what a program gave, as the graph has it. */
export function speller(
  names: Names,
  list?: unknown,
  doubt: (message: string) => void = () => {},
): (given: string) => string {
  const [unguard, respell] = [nameReader(names, list, doubt), respeller(names)]
  return (given) => respell(unguard(given))
}

export type IsNode = (cell: string | undefined) => boolean

export function nodeTest(names: Names): IsNode {
  const spell = speller(names)
  return (cell) => !!cell && findNode(names, spell(cell)) >= 0
}

export function noSuchNode(names: Names, name: string): string {
  const hasTwin = ["NFC", "NFD"].some((form) => findNode(names, name.normalize(form)) >= 0)
  const twin = hasTwin ? ", but one that looks the same and has its accents in another Unicode form" : ""
  return `The graph has no node ${quote(name)}${twin}.`
}
