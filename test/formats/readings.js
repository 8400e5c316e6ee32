// Tables of cases: a file's content, and how it must be read or refused. In a text, " / " parts the lines.
import { expect, test } from "vitest"
import { edgesOf, load } from "./files.js"

export const lines = (text) => `${text.replaceAll(" / ", "\n")}\n`

const loadCase = (content, options) => load(typeof content === "string" ? lines(content) : content, options)

/** Each is [content, edges, a warning or false for none, options]. */
export const reads = (cases, usual = {}) =>
  test.each(cases)("%j is %s", async (content, edges, warning, options) => {
    const loaded = await loadCase(content, { ...usual, ...options })
    expect(edgesOf(loaded)).toBe(edges)
    if (warning) expect(loaded.warnings.join("\n")).toMatch(warning)
    if (warning === false) expect(loaded.warnings).toEqual([])
  })

/** Each is [content, the message and its remedy, options]. */
export const refuses = (cases, usual = {}) =>
  test.each(cases)("%j is refused: %s", async (content, message, options) => {
    const error = await loadCase(content, { ...usual, ...options }).catch((error) => error)
    expect(`${error._tag} ${error.message} ${error.remedy}`).toMatch(new RegExp(`^InputError .*${message.source}`))
  })
