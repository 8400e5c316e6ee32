/** What the ending of an output's name says. A name that says nothing, such as `loads.tmp`, takes any format. */
import { existsSync } from "node:fs"
import { quote, UsageError } from "../../base/errors.js"
import { endsInSlash, refuseUrl, requireFolderName } from "../../base/paths.js"

/** The formats that are written, each with its endings. */
const WRITTEN = {
  csv: ["csv"],
  jsonl: ["jsonl", "ndjson", "ldjson"],
  parquet: ["parquet", "pq", "parq"],
  edgelist: ["edges", "edgelist", "el"],
  html: ["html", "htm"],
}

export type FileFormat = keyof typeof WRITTEN

const words = (text: string): string[] => text.split(" ")

const PACKINGS = words("gz gzip bz2 xz zst zstd lz4 lz lzma br sz snappy z zip 7z rar tar tgz tbz2 txz")
const OTHER_DATA = words(
  "json json5 geojson geojsonl geojsons topojson tsv tab psv xls xlsx xlsm xlsb ods numbers arrow arrows feather ipc orc " +
    "avro sqlite sqlite3 duckdb h5 hdf5 nc npy npz pkl pickle rds rdata mat dta sav sas7bdat msgpack cbor bson pbf " +
    "shp dbf gpkg fgb kml kmz gpx xml yaml yml toml sql pdf doc docx odt rtf ppt pptx md tex ipynb " +
    "png jpg jpeg gif webp svg eps tif tiff bmp graphml gexf",
)
/** These also end the names of places and networks, which a directory may well have. */
const OTHER_GRAPHS = words("gml dot gv net paj gr mtx metis dimacs stp tntp gdf tgf adjlist g6 osm cedge db")

const formatNamed = (ending: string): FileFormat | undefined =>
  (Object.keys(WRITTEN) as FileFormat[]).find((format) => WRITTEN[format].includes(ending))

const lastEnding = (path: string): string => /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? ""

function endingOf(path: string): { ending: string; gzip: boolean } {
  const inner = path.replace(/\.(gz|gzip)$/i, "")
  return { ending: lastEnding(inner), gzip: inner !== path }
}

/** Undefined unless the name stands for a format that is written. */
export const formatOfName = (path: string): FileFormat | undefined => formatNamed(endingOf(path).ending)

const holdsText = (format: FileFormat): boolean => format !== "parquet"
const canCompress = (format: FileFormat): boolean => format !== "parquet" && format !== "html"

/**
 * Which of `formats` the name asks for; the first if it asks for none. Any other name is refused, and `orElse` adds to
 * the remedy. A format that the user has `told` overrides the name, but for its packing.
 */
export function chooseFormat<Format extends FileFormat>(
  path: string,
  formats: ReadonlyArray<Format>,
  { told, orElse }: { told?: Format | undefined; orElse?: string | undefined } = {},
): { to: Format; gzip: boolean } {
  refuseUrl(path, "write")
  const { ending, gzip } = endingOf(path)
  const named = formatNamed(ending)
  const to = told ?? formats.find((format) => format === named) ?? formats[0]
  const isForeign = named
    ? named !== to
    : OTHER_DATA.includes(ending) || OTHER_GRAPHS.includes(ending) || (ending === "txt" && !holdsText(to))
  const isPacked = PACKINGS.includes(ending) || (gzip && !canCompress(to))
  if (!isPacked && (told || !isForeign)) return { to, gzip }
  const endings = (told ? [told] : formats).map((format) => `.${WRITTEN[format][0]}`)
  throw new UsageError({
    message: `The name ${quote(path, 400)} stands for a format that this command does not write.`,
    remedy: `End it in ${endings.join(" or ")}${orElse && !isPacked ? `, or ${orElse}` : ""}.`,
  })
}

/** Refuses an --out that can't be a directory, or promises a file. One that is named after its `input` promises none. */
export function requireDirectory(path: string, input?: unknown): void {
  requireFolderName(path)
  const ending = lastEnding(path)
  const namesFile = formatNamed(ending) || PACKINGS.includes(ending) || OTHER_DATA.includes(ending)
  if (!namesFile || endsInSlash(path) || existsSync(path)) return
  if (typeof input === "string" && [lastEnding(input), endingOf(input).ending].includes(ending)) return
  throw new UsageError({
    message: `The name ${quote(path, 400)} stands for a file, but this writes a directory.`,
    remedy: "Leave out the ending, or put a / after it.",
  })
}
