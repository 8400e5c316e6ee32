// Archives and compressed files, written by hand.
import { mkdirSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { crc32, deflateRawSync } from "node:zlib"
import { scratch } from "../support/scratch.js"
import { parquetFile } from "./files.js"

export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

export const flipped = (bytes, at) =>
  Buffer.from(bytes).fill(
    bytes.at(at) ^ 1,
    (at + bytes.length) % bytes.length,
    ((at + bytes.length) % bytes.length) + 1,
  )

export function folder(files) {
  const dir = scratch()
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true })
    writeFileSync(join(dir, name), content)
  }
  return dir
}

const words = (...fields) =>
  Buffer.concat(fields.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer).subarray(0, bytes)))

/** `members` maps names to their contents. */
export function zip(members, { flags = 0x800, method = 8, pack = deflateRawSync } = {}) {
  const [locals, index] = [[], []]
  for (const [name, content] of Object.entries(members)) {
    const [path, bytes] = [name, content].map((text) => Buffer.from(text))
    const packed = pack(bytes)
    const facts = words(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc32(bytes)],
      [4, packed.length],
      [4, bytes.length],
      [4, path.length],
    )
    index.push(words([4, 0x02014b50], [2, 20]), facts, Buffer.alloc(10), words([4, Buffer.concat(locals).length]), path)
    locals.push(words([4, 0x04034b50]), facts, path, packed)
  }
  const [body, directory, count] = [Buffer.concat(locals), Buffer.concat(index), Object.keys(members).length]
  return Buffer.concat([
    body,
    directory,
    words([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]),
  ])
}

/** A content of `{ link }` is a hard link. */
export function tar(members, magic = "ustar\u000000") {
  const blocks = Object.entries(members).flatMap(([name, content]) => {
    const [header, bytes] = [Buffer.alloc(512), Buffer.from(typeof content.link === "string" ? "" : content)]
    const fields = {
      0: name,
      100: "0000644",
      124: bytes.length.toString(8).padStart(11, "0"),
      148: "        0",
      ...(typeof content.link === "string" && { 156: `1${content.link}` }),
      257: magic,
    }
    for (const [at, text] of Object.entries(fields)) header.write(text, Number(at))
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    )
    return [header, bytes, Buffer.alloc(-bytes.length & 511)]
  })
  return Buffer.concat([...blocks, Buffer.alloc(1024)])
}

/** One frame of blocks: text as it is, or [byte, count] as a run. */
export const zstd = (...blocks) =>
  Buffer.concat([
    Buffer.from("28b52ffd0058", "hex"),
    ...blocks.flatMap((block, at) => {
      const [kind, size, bytes] = Array.isArray(block)
        ? [1, block[1], Buffer.from(block[0])]
        : [0, Buffer.byteLength(block), Buffer.from(block)]
      return [words([3, 8 * size + 2 * kind + Number(at === blocks.length - 1)]), bytes]
    }),
  ])

/** `sheets` maps names to rows. Text goes through the table of shared strings, as Excel writes it. */
export function xlsx(sheets) {
  const strings = []
  const cell = (value, column, row) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`
    if (value === null) return ""
    return typeof value === "string"
      ? `<c ${place} t="s"><v>${strings.push(value) - 1}</v></c>`
      : `<c ${place}><v>${value.toPrecision(17)}</v></c>`
  }
  const each = (write) => Object.entries(sheets).map(([name, rows], at) => write(name, rows, at))
  const parts = each((_, rows, at) => [
    `xl/worksheets/s${at}.xml`,
    `<worksheet><sheetData>${rows.map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, c, r)).join("")}</row>`).join("")}</sheetData></worksheet>`,
  ])
  return zip({
    "xl/workbook.xml": `<workbook><sheets>${each((name, _, at) => `<sheet name="${name}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_name, _, at) => `<Relationship Id="r${at}" Target="worksheets/s${at}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    ...Object.fromEntries(parts),
  })
}

export const PATH = "source,target\na,b\nb,c\n"
/** PATH, by xz. */
export const XZ = Buffer.from(
  "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAVc291cmNlLHRhcmdldAphLGIKYixjCgAAAKsJ1gRTWdxqAAEuFlYJVd8ftvN9AQAAAAAEWVo=",
  "base64",
)

/** [what it is, the format within, the bytes] */
export const packings = [
  ["zip", "csv", zip({ "a.csv": PATH })],
  ["tar", "csv", tar({ "a.csv": PATH })],
  ["xz", "csv", XZ],
  ["zstd", "csv", zstd(PATH)],
  [
    "xlsx",
    "tsv",
    xlsx({
      edges: [
        ["source", "target"],
        ["a", "b"],
        ["b", "c"],
      ],
    }),
  ],
  ["Parquet", "parquet", parquetFile],
]
