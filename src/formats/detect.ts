/** Tells a text's format: every format, and every stranger that would pass for one, makes its claim, and the surest wins. */
import { quote } from "../base/errors.js"
import type { LoadOptions } from "../graph/loaded.js"
import { malformed, unknownFormat } from "./faults.js"
import { type Claim, type Evidence, type Format, SURENESS } from "./format.js"
import { matrix } from "./readers/matrix.js"
import type { Sample } from "./reading.js"
import { SAMPLE_ROWS } from "./records/heading.js"
import { textFormats } from "./registry.js"
import { strangers } from "./strangers.js"
import { findDelimiter, sampleLines, words } from "./syntax/delimiter.js"

type Detection = { readonly format: Format; readonly why: string }

function evidenceOf(sample: Sample, name: string): Evidence {
  const { rows } = sampleLines(sample)
  return {
    ...{ ...sample, name, start: sample.text.trimStart(), rows, fields: rows.map(words) },
    allRows: sample.complete && rows.length < SAMPLE_ROWS,
    delimiter: findDelimiter(rows),
  }
}

/** A sheet of a workbook is a table of edges, unless it is a matrix. */
export function matrixIn(sheet: Sample, { source }: LoadOptions): Detection | false {
  const claim = source === undefined && matrix.claim(evidenceOf(sheet, ""))
  return claim && { format: matrix, why: claim.why }
}

export function detectFormat(sample: Sample, name: string): Detection {
  const evidence = evidenceOf(sample, name)
  const { rows } = evidence
  let best: (Claim & { by: Format | (typeof strangers)[number] }) | undefined
  for (const by of [...textFormats, ...strangers]) {
    const claim = by.claim(evidence)
    if (claim && (!best || SURENESS.indexOf(claim.sure) < SURENESS.indexOf(best.sure))) best = { ...claim, by }
    if (best?.sure === "marked") break
  }
  if (rows.length === 0 && best?.sure !== "marked")
    throw malformed("The file has only comments.", "Give it at least one edge.")
  if (!best) throw unknownFormat(`the file starts with ${quote(rows[0])}, and its lines are not edges`)
  if ("read" in best.by) return { format: best.by, why: best.why }
  throw unknownFormat(`the file seems to be ${best.why}`, best.by.remedy)
}
