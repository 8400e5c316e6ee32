/** Numbers and names as people read them, in the terminal and in the report's page. */

/** 1234.5 as "1,234.5", with at most `decimals` places. */
export function number(value: number, decimals = 1): string {
  const [whole, fraction] = String(Number(value.toFixed(decimals))).split(".")
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "")
}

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
