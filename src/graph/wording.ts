import { quote } from "../base/errors.js"

/** "1 loop", "2 loops". Grouping digits with Intl would cost a cold start 20 ms. */
export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`

/** The user's names in a message, cut if there are many. */
export const listed = (names: readonly string[]): string =>
  [...names.slice(0, 20).map((name) => quote(name)), ...(names.length > 20 ? ["…"] : [])].join(", ")
