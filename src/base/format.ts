/** Numbers and names as people read them, in the terminal and in the report's page. */

/** 1234.5 as "1,234.5", with at most `decimals` places. */
export function number(value: number, decimals = 1): string {
  const [whole, fraction] = String(Number(value.toFixed(decimals))).split(".")
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "")
}

/** "1 loop", "2,000 loops". Grouping digits with Intl would cost a cold start 20 ms. */
export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? "" : "s"}`

interface GraphSize {
  readonly nodes: number
  readonly edges: number
  readonly directed?: boolean | undefined
}

/** "5 nodes and 1 edge", or in a directed graph "1 arc". */
export const graphSize = ({ nodes, edges, directed }: GraphSize): string =>
  `${counted(nodes, "node")} and ${counted(edges, directed ? "arc" : "edge")}`

/** What a promise means in a directed graph. */
export const ROUND_TRIP_NOTE =
  "The promise is for there and back together. Measured stretch is one way, and may be larger."

/** What a scheme noted about its build, as pairs of words and a value. */
export const noteRows = (notes: Readonly<Record<string, unknown>>): Array<[string, string]> =>
  Object.entries(notes).map(([key, value]) => [
    key.replace(/[A-Z]|\d+/g, " $&").toLowerCase(),
    typeof value === "number" ? number(value, 4) : String(value),
  ])

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`
  const minutes = Math.floor(seconds / 60)
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** "thorup-zwick (k=2)". */
export function schemeLabel(scheme: string, params: Readonly<Record<string, unknown>>): string {
  const settings = Object.entries(params).map(([key, value]) => `${key}=${value}`)
  return settings.length > 0 ? `${scheme} (${settings.join(", ")})` : scheme
}

/** The busiest link's load over that of the busiest under shortest paths. */
export const peakLoad = ({
  load,
  shortestLoad,
}: Partial<Record<"load" | "shortestLoad", { max: number } | null | undefined>>): string =>
  load && shortestLoad?.max ? (load.max / shortestLoad.max).toFixed(2) : "–"

export const PEAK_LOAD_NOTE = "Peak load is the busiest link's, over the busiest under shortest paths."

/** One word for a POSIX shell. */
export const shellWord = (word: string): string =>
  /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
