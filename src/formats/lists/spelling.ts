/** The names in a list, as the graph has them. */
import { quote } from "../../base/errors.js"
import { findNode, type Names, nameOf } from "../../graph/names.js"
import { nameReader } from "../writers/guarded-names.js"

/** A whole number that went through a column of floats: pandas writes 7.0, and R writes 100000 as 1e+05. */
const AS_FLOAT = /^-?\d{1,15}\.0+$|^\d(\.\d+)?e\+(0\d|1[0-4])$/

/** A spreadsheet's 1.23E+03 may stand for 1234, so that form counts only with all its digits. */
function isFloat(name: string): boolean {
  const [, decimals = "", exponent] = /^\d(?:\.(\d+))?E\+(0\d|1[0-4])$/.exec(name) ?? []
  return AS_FLOAT.test(name) || decimals.length >= Number(exponent)
}

/** Finds an id that only the list or only the graph spells as a float, and accents in the other Unicode form. */
function respeller(names: Names): (given: string) => string {
  const hasFloats = isFloat(nameOf(names, names.sorted[0]))
  return (given) => {
    if (!(hasFloats || /[.+\u0080-\uffff]/.test(given)) || findNode(names, given) >= 0) return given
    const whole = isFloat(given) ? String(Number(given)) : given
    const others = [whole, `${whole}.0`, given.normalize("NFC"), given.normalize("NFD")]
    return others.find((name) => findNode(names, name) >= 0) ?? given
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

export const noSuchNode = (name: string): string => `The graph has no node ${quote(name)}.`
