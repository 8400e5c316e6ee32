const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))

/** value × 10^exponent, rounded once. */
export function shiftDecimal(value: number, exponent: number): number {
  if (exponent >= 0 && exponent < POWERS.length) return value * POWERS[exponent]
  if (exponent < 0 && -exponent < POWERS.length) return value / POWERS[-exponent]
  const [digits, own] = value.toExponential().split("e")
  return Number(`${digits}e${Number(own) + exponent}`)
}
