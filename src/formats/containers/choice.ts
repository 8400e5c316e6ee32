/** Which member of an archive, a workbook or a folder is read. */
import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"

/** What systems and frameworks leave beside a user's files. */
const HIDDEN = /(^|\/)(\.[^./]|_SUCCESS|_(common_)?metadata|_(started|committed)_|__MACOSX|Thumbs\.db$)/
/** What comes with a graph: notes, pictures, code, and KONECT's descriptions. */
const COMPANION =
  /(^|\/)(readme|licen[cs]e|copying|citation|(meta|ent|rel)\.)[^/]*$|\.(md|pdf|html?|png|jpe?g|svg|bib|py|r|m|sh|crc|md5|sha\d+)$/i

const isHidden = (name: string): boolean => HIDDEN.test(name)

/** A member is asked for by its whole path or by its end. */
export const couldBeChosen = (name: string, wanted: string | undefined): boolean =>
  wanted === undefined ? !isHidden(name) && !COMPANION.test(name) : `/${name}`.endsWith(`/${wanted}`)

/** Of the members that hold anything. */
export function chooseMember(names: ReadonlyArray<string>, wanted: string | undefined, holder: string): string {
  const exact = names.filter((name) => name === wanted)
  const found = exact.length > 0 ? exact : names.filter((name) => couldBeChosen(name, wanted))
  if (found.length === 1) return found[0]
  const shown = listed(found.length > 0 ? found : names.filter((name) => !isHidden(name)))
  if (shown === "")
    throw new InputError({ message: `The ${holder} is empty.`, remedy: "Give the path of a graph's file." })
  if (wanted !== undefined && found.length === 0) {
    throw new UsageError({
      message: `The ${holder} has no member ${quote(wanted)}.`,
      remedy: `Give --member one of ${shown}.`,
    })
  }
  throw new InputError({
    message: `The ${holder} has ${found.length > 0 ? counted(found.length, "member") : "nothing"} that could be the graph: ${shown}.`,
    remedy: "Choose one with --member.",
  })
}
