/** What is not read, but is told by name: a user should hear what a file is, and many of these would pass for edges. */
import { quote } from "../base/errors.js"
import { unknownFormat } from "./faults.js"
import { type Claim, type Evidence, marked, shaped } from "./format.js"
import { most } from "./records/heading.js"
import { rootOf } from "./syntax/xml.js"

/** The claim's `why` ends the sentence "the file seems to be". */
interface Stranger {
  claim(evidence: Evidence): Claim | false
  readonly remedy?: string
}

const starting = (pattern: RegExp, what: string, remedy?: string): Stranger => ({
  claim: ({ start }) => pattern.test(start) && marked(what),
  ...(remedy && { remedy }),
})

const withRows = (pattern: RegExp, what: string, remedy?: string): Stranger => ({
  claim: ({ rows }) => most(rows, (row) => pattern.test(row)) && shaped(what),
  ...(remedy && { remedy }),
})

const PLAIN = "Write each edge as two names and perhaps a weight, with nothing around them."
const FROM_OSM =
  "Make a road network of it with SUMO's `netconvert --osm-files map.osm -o map.net.xml`, and give that file."

/** What a download or a checkout leaves in the place of any file. */
const STAND_INS: ReadonlyArray<Stranger> = [
  starting(
    /^version https:\/\/\S*(git-lfs|hawser)/,
    "a Git LFS pointer, which stands in for the real file",
    "Fetch that with `git lfs pull`.",
  ),
  starting(
    /^(\.\.\/|\/|\.git\/)\S*annex\/objects\//,
    "a git-annex pointer, which stands in for the real file",
    "Fetch that with `git annex get`.",
  ),
  starting(
    /^<(!doctype html|html\b|head\b)/i,
    "a web page",
    "Download the file itself, and not the page that shows it.",
  ),
]

export function refuseStandIns(start: string): void {
  for (const { claim, remedy } of STAND_INS) {
    const found = claim({ start } as Evidence)
    if (found) throw unknownFormat(`the file seems to be ${found.why}`, remedy)
  }
}

export const strangers: ReadonlyArray<Stranger> = [
  ...STAND_INS,
  starting(
    /^(\d{3}:? )?(not found|forbidden|unauthorized|access denied|internal server error)\.?\s*$/i,
    "a server's error message",
    "Download the file again.",
  ),
  starting(
    /^(\/\/[^\n]*\n\s*|\/\*[^*]*\*\/\s*|(var|let|const) \w+ = )[[{]/,
    "JSON with a comment or code in front",
    "Remove that.",
  ),
  starting(/^dl[\s,]+n\w?\s*=/i, "in UCINET's DL format"),
  starting(/^nodedef>/i, "in GUESS's GDF format"),
  starting(/^LEDA\.GRAPH/m, "in LEDA's format"),
  starting(/^(create table|insert into)\s/i, "SQL"),
  starting(/^(Switch|Ca|Rt)\s+\d+\s+"[SHR]-\w+"/m, "ibnetdiscover's dump of an InfiniBand fabric", PLAIN),
  { claim: ({ start }) => rootOf(start) === "osm" && marked("OpenStreetMap's XML"), remedy: FROM_OSM },
  {
    claim({ start }) {
      const root = rootOf(start)
      return root !== undefined && marked(root ? `XML whose root element is ${quote(root)}` : "XML with no element")
    },
  },
  { claim: (evidence) => isLgl(evidence) && marked("an LGL adjacency list") },
  { claim: ({ text, name }) => /^#[ \t]*$/m.test(text) && /\.tgf$/i.test(name) && marked("in Trivial Graph Format") },
  { claim: ({ name }) => /\.sif$/i.test(name) && marked("a SIF file, which has a relation between its two nodes") },
  withRows(/^\S+\s+(--|<?-+>)\s/, "a list of edges written with arrows", PLAIN),
  withRows(/^\([^()]*,[^()]*\)[,;]?$/, "a list of tuples", PLAIN),
  withRows(/^link L\d+:\s/, "the links of CAIDA's ITDK, each of which may join many routers"),
  withRows(/^[DIMT]\t\d\S*\t\d\S*(\t|$)/, "CAIDA's AS links, with a tag before each"),
]

/** "# a" heads the neighbours of a. Such a head names a node, where a comment would not. */
function isLgl({ text, name, fields }: Evidence): boolean {
  if (!/^# \S+\n/.test(text)) return false
  const heads = Array.from(text.matchAll(/^# (\S+)$/gm), ([, head]) => head)
  const listed = new Set(fields.map(([first]) => first))
  return (
    /\.lgl$/i.test(name) || (fields.every((row) => row.length <= 2) && heads.slice(1).some((head) => listed.has(head)))
  )
}

const BINARY: ReadonlyArray<readonly [magic: RegExp, what: string, remedy?: string]> = [
  [/^SQLite format 3\0/, "an SQLite database or a GeoPackage"],
  [/^.{8}DUCK.{0,8}\0/s, "a DuckDB database"],
  [/^(ARROW1|FEA1)\0/, "an Arrow or Feather file", "Write it as Parquet."],
  [/^\xd0\xcf.\xe0\xa1/, "an old .xls workbook, or an encrypted one", "Save it as .xlsx or CSV."],
  [/^%PDF-\d/, "a PDF document"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a.*\0)/s, "a picture"],
  [/^\x80[^\0 -\xff].*\0/s, "a Python pickle"],
  [/^\x93NUMPY/, "a NumPy array"],
  [/^(\x89HDF|MATLAB \d\.\d MAT)/, "an HDF5 or MATLAB file"],
  [/^(RD[AX]\d\n|X\n\0\0\0)/, "R data"],
  [/^\0\0'\n/, "a shapefile"],
  [
    /^\0.{3,8}OSMHeader/s,
    "OpenStreetMap's PBF",
    `Write it as XML with \`osmium cat map.osm.pbf -o map.osm\`. ${FROM_OSM}`,
  ],
  [/^(7z\xbc\xaf|Rar!.*\0|."M\cX|\]\0\0)/s, "packed with 7-Zip, RAR, LZ4 or LZMA", "Unpack it first."],
]

export function refuseBinaryStrangers(head: Buffer): void {
  const start = head.toString("latin1", 0, 64)
  const found = BINARY.find(([magic]) => magic.test(start))
  if (found) throw unknownFormat(`the file seems to be ${found[1]}`, found[2] ?? "Export its edges as CSV or Parquet.")
}
