/** Sizes in bytes, as people write them. Units are powers of 1024, with or without the "i". */

const UNITS = ["B", "KiB", "MiB", "GiB", "TiB"]

/** "512", "4k", "1.5 GiB" as a whole number of bytes; undefined if the text is no size. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit] = /^\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgt])i?)?b?\s*$/i.exec(text) ?? []
  if (amount === undefined) return undefined
  return Math.floor(Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0))
}

/** 1536 as "1.5 KiB". */
export function formatSize(bytes: number): string {
  let unit = 0
  while (unit + 1 < UNITS.length && bytes >= 1024 ** (unit + 1)) unit++
  const amount = bytes / 1024 ** unit
  return `${Number(amount.toFixed(unit > 0 && amount < 100 ? 1 : 0))} ${UNITS[unit]}`
}
