/** Sizes in bytes, as people write them. */

/** "512", "768MB", "1.5 GiB" or "2G" as a whole number of bytes; NaN if the text is no size. Only kB, MB, … count in thousands. */
export function parseSize(text: string): number {
  const [, amount, prefix = "", suffix = ""] = /^(\d+\.?\d*|\.\d+) ?(?:([kmgt])(i?b?)|b)?$/i.exec(text) ?? []
  const unit = suffix.toLowerCase() === "b" ? 1000 : 1024
  return Math.floor(Number(amount) * unit ** (prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0))
}

/** 1234567 as "1.23 MB". */
export function describeBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3))
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, rounded)) / 3))
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${["bytes", "kB", "MB", "GB", "TB", "PB"][power]}`
}
