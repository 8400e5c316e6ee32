// A sheet is handed on as the CSV that shows the same.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { collect } from "#formats/bytes/chunks.js"
import { withSource } from "#formats/containers/unpack.js"
import { scratch } from "../support/scratch.js"
import { edgesOf, load, refusal } from "./files.js"
import { zip } from "./packings.js"

const relationships = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(([type, path]) => `<Relationship Id="${type}" Type="x/${type}" Target="${path}"/>`)
    .join("")}</Relationships>`
const cell = (value) => {
  if (typeof value === "number") return `<c><v>${value}</v></c>`
  return value.startsWith("<c") ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`
}

/** None of its parts is where Excel puts it. Style 1 has the `format`: a number of those built in, or a code. */
const book = (rows, { merges = [], strings = "", format = 0, properties = "" } = {}) =>
  zip({
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": relationships({ officeDocument: "/book/main.xml" }),
    "book/main.xml": `<workbook><workbookPr ${properties}/><sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>`,
    "book/_rels/main.xml.rels": relationships({
      worksheet: "../my%20sheet.xml",
      sharedStrings: "texts.xml",
      styles: "looks.xml",
    }),
    "book/TEXTS.xml": `<sst>${strings}</sst>`,
    "book/looks.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${typeof format === "number" ? format : 164}"/></cellXfs></styleSheet>`,
    "my sheet.xml": `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells></worksheet>`,
  })

async function shown(...how) {
  const path = join(scratch(), "a.xlsx")
  writeFileSync(path, book(...how))
  const text = await withSource(path, {}, 0, ({ chunks }) => collect(chunks))
  return text.toString().slice(1, -1).replaceAll("\t", ",").replaceAll("\n", " / ")
}

test.each([
  [14, 45413, "2024-05-01"],
  [22, 45413.354166666664, "2024-05-01 08:30:00"],
  [31, 45413, "2024-05-01"],
  [14, 1, "1900-01-01"],
  [14, 61, "1900-03-01"],
  [20, 0.003472222222222222, "00:05:00"],
  [46, 1.0833333333333333, "26:00:00"],
  ["[$-407]d/\\ mmm;@", 45413, "2024-05-01"],
  ["mmm", 45413, "2024-05-01"],
  ["mm:ss.00", 1.5 / 86400, "00:00:01.500"],
  ["[mm]", 0.0625, "01:30:00"],
  ["h:mm AM/PM", 0.75, "18:00:00"],
  ['0.0 "days"', 2.5, "2.5"],
  ["[Red]General\\ \\m", 2.5, "2.5"],
  ["0.0 km", 2.5, "2.5"],
  [11, 2.5, "2.5"],
])("the format %s shows %s as %s", async (format, value, text) => {
  expect(await shown([[`<c s="1"><v>${value}</v></c>`, 7]], { format })).toBe(`${text},7`)
})

test("days may count from 1904, and a date is no weight", async () => {
  const date = '<c s="1"><v>43951</v></c>'
  expect(await shown([[date]], { format: 14, properties: 'date1904="1"' })).toBe("2024-05-01")
  const rows = [
    ["from", "to", "weight"],
    ["a", "b", 2],
    ["b", "c", date],
    ["c", "d", 2],
  ]
  expect(await refusal(load(book(rows, { format: 14 })))).toMatch(/line 3: .*"2020-04-30"/)
})

test("merged cells all have their value, but a title stays one cell", async () => {
  const rows = [["Roads"], ["from", "to", "there", "back"], ["a", "b", 2], ["", "c", 3, 4], ["", "d"]]
  expect(await shown(rows, { merges: ["A1:D1", "A3:A1048576", "C3:XFD3", "C4:C5"] })).toBe(
    "Roads / from,to,there,back / a,b,2,2 / a,c,3,4 / a,d,3,",
  )
})

test("texts keep a run that is one space, and lose their escapes", async () => {
  const runs = "<si><r><t>Old</t></r><r><t> </t></r><r><t>Town</t></r></si><si><t>b_x000D_</t></si>"
  const rows = [['<c t="s"><v>0</v></c>', '<c t="s"><v>1</v></c>', "_x005F_x000D_"]]
  expect(await shown(rows, { strings: runs })).toBe("Old Town,b,_x000D_")
  expect(await refusal(load(book(rows)))).toMatch(/refers to a text that the workbook lacks/)
})

test("a formula without a saved value is named, whether or not it is needed", async () => {
  const rows = (last) => [
    ["from", "to", last],
    ["a", "b", '<c r="C2"><f>1+1</f><v/></c>'],
  ]
  expect(await refusal(load(book(rows("weight"))))).toMatch(/1 formula with no saved value.*"C2"/)
  const loaded = await load(book(rows("note")))
  expect([edgesOf(loaded), loaded.warnings.join()]).toEqual(["a-b:1", expect.stringMatching(/no saved value/)])
})

test("a formula's placeholder is no weight, and a merged value is pointed out", async () => {
  const rows = [
    ["u", "v", "weight"],
    ["a", "b", "<c><f>2*2</f><v>0</v></c>"],
  ]
  await expect(load(book(rows, { properties: '/><calcPr fullCalcOnLoad="1"' }))).rejects.toMatchObject({
    remedy: expect.stringContaining("1 formula with no saved value"),
  })
  expect(edgesOf(await load(book(rows)))).toBe("a-b:0")
  const merged = await load(book([rows[0], ["a", "b", 4], ["b", "c"]], { merges: ["C2:C3"] }))
  expect([edgesOf(merged), merged.warnings]).toEqual([
    "a-b:4 b-c:4",
    [expect.stringContaining("merged cell in 1 other")],
  ])
})
