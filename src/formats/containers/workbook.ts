/** Finds the parts of an .xlsx workbook by their relationships, and the sheet that is read. */
import { posix } from "node:path"
import { unescape as percentDecoded } from "node:querystring"
import { InputError, quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { limits, overLimit } from "../../graph/limits.js"
import { damagedPacking } from "../bytes/meter.js"
import { builtInFormat, customFormat, type Shown } from "./cell-formats.js"
import { chooseSheet } from "./choice.js"
import type { Member, Request } from "./member.js"
import { type Lookups, scanPart, sheetText, textIn } from "./sheet.js"

const USUAL = "xl/workbook.xml"

interface Relationship {
  readonly id: string | undefined
  /** The last word of its type. */
  readonly type: string
  readonly path: string
}

export function isOffice(members: ReadonlyArray<Member>): boolean {
  const names = new Set(members.map(({ name }) => name.toLowerCase()))
  return names.has(USUAL) || names.has("[content_types].xml") || (names.has("mimetype") && names.has("content.xml"))
}

/** The names of parts are the same in any case. */
class Package {
  private readonly parts: ReadonlyMap<string, Member>

  constructor(members: ReadonlyArray<Member>) {
    this.parts = new Map(members.map((member) => [keyOf(member.name), member]))
  }

  find(path: string | undefined): Member | undefined {
    return path === undefined ? undefined : this.parts.get(keyOf(path))
  }

  need(path: string): Member {
    const part = this.find(path)
    if (!part) throw damagedPacking("workbook's", new Error(`it lacks ${quote(path)}`))
    return part
  }

  async relationshipsOf(path: string): Promise<Relationship[]> {
    const folder = posix.dirname(`/${path}`)
    const part = this.find(posix.join(folder, "_rels", `${posix.basename(path)}.rels`))
    const found: Relationship[] = []
    await drain(part, "Relationships", ({ attributes: { Id, Type = "", Target } }) => {
      if (Target)
        found.push({ id: Id, type: posix.basename(Type), path: posix.resolve(folder, Target.replaceAll("\\", "/")) })
    })
    return found
  }
}

const keyOf = (path: string): string => percentDecoded(path).replace(/^\/+/, "").toLowerCase()

async function drain(
  part: Member | undefined,
  root: string,
  close: Parameters<typeof scanPart>[2],
  enough = (): boolean => false,
): Promise<void> {
  if (part) for await (const _ of scanPart(part, root, close)) if (enough()) return
}

export async function withSheet<T>(members: ReadonlyArray<Member>, request: Request<T>): Promise<T> {
  const book = new Package(members)
  const main = (await book.relationshipsOf("")).find(({ type }) => type === "officeDocument")?.path ?? USUAL
  if (!book.find(main) || !/\.xml$/i.test(main) || /^\/(word|ppt|visio)\//i.test(main)) {
    throw new InputError({
      message: "The file seems to be an office document, but no .xlsx workbook.",
      remedy: "Save it as .xlsx or CSV.",
    })
  }
  const related = await book.relationshipsOf(main)
  const byId = new Map(related.map((each) => [each.id, each]))
  const sheets = new Map<string, string>()
  let [from1904, hasPlaceholders] = [false, false]
  await drain(book.need(main), "workbook", ({ name, attributes }) => {
    if (name === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? "")) from1904 = true
    if (name === "calcPr" && /^(1|true)$/.test(attributes.fullCalcOnLoad ?? "")) hasPlaceholders = true
    const part = byId.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1])
    const isShown = (attributes.state ?? "visible") === "visible" || attributes.name === request.wanted
    if (name === "sheet" && isShown && part && /^(worksheet)?$/.test(part.type))
      sheets.set(attributes.name ?? "", part.path)
  })
  const filled: string[] = []
  for (const [name, path] of sheets) if (await holdsValue(book.need(path))) filled.push(name)
  const member = chooseSheet(filled, request)
  const partOf = (type: string): Member | undefined => {
    const path = related.find((each) => each.type === type)?.path
    return book.find(path) ?? book.find(`xl/${type}.xml`)
  }
  const lookups = {
    strings: await sharedStrings(partOf("sharedStrings")),
    styles: await styles(partOf("styles")),
    from1904,
    hasPlaceholders,
  }
  const sheet = book.need(sheets.get(member) as string)
  return readSheet(sheet, member, lookups, request)
}

async function readSheet<T>(sheet: Member, name: string, lookups: Lookups, request: Request<T>): Promise<T> {
  const unsaved = { count: 0, first: "" }
  const remark = (): string =>
    `The sheet has ${counted(unsaved.count, "formula")} with no saved value, read as empty, from ${quote(unsaved.first)} on. Open the workbook in a spreadsheet program, and save it.`
  async function* text(): AsyncGenerator<Buffer> {
    yield* sheetText(sheet, lookups, unsaved, request.warn)
    if (unsaved.count > 0) request.warn(remark())
  }
  const chunks = text()
  try {
    return await request.enter({ name, member: name, format: "tsv", meter: sheet.open().meter, chunks })
  } catch (error) {
    const mayBeCause = unsaved.count > 0 && error instanceof InputError
    throw mayBeCause ? Object.assign(error, { remedy: `${remark()} Otherwise: ${error.remedy}` }) : error
  } finally {
    await chunks.return(undefined).catch(() => {})
  }
}

async function holdsValue(sheet: Member): Promise<boolean> {
  let found = false
  const look = ({ name }: { name: string }): void => {
    found ||= name === "v" || name === "t"
  }
  await drain(sheet, "worksheet", look, () => found)
  return found
}

async function sharedStrings(part: Member | undefined): Promise<string[]> {
  const strings: string[] = []
  let text = ""
  await drain(part, "sst", (element) => {
    text += textIn(element)
    if (element.name !== "si") return
    if (strings.push(text) > limits.jsonMembers) throw overLimit("texts in a workbook", limits.jsonMembers)
    text = ""
  })
  return strings
}

/** How each style of cell shows a number. */
async function styles(part: Member | undefined): Promise<Shown[]> {
  const custom = new Map<number, Shown>()
  const formats: number[] = []
  await drain(part, "styleSheet", ({ name, parent, attributes: { numFmtId = "0", formatCode = "" } }) => {
    if (name === "numFmt" && parent?.name === "numFmts") custom.set(Number(numFmtId), customFormat(formatCode))
    if (name === "xf" && parent?.name === "cellXfs") formats.push(Number(numFmtId))
  })
  return formats.map((id) => custom.get(id) ?? builtInFormat(id))
}
