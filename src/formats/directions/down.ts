/** Links that a file marks as out of service. They are only pointed out: the user may want the network as it is built. */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { joinedWords } from "./conventions.js"
import { isNo, isYes, type Mark } from "./marks.js"

const NOT_UP =
  /^((admin\w*|oper\w*|link|lowerlayer)?down|disabled|closed|inactive|offline|failed|broken|dead|blocked|removed|disconnected|notconnected|outofservice|planned|proposed|decommission\w+|(under)?construction)$/

const SIGNS: ReadonlyArray<readonly [name: RegExp, isDown: (value: string) => boolean]> = [
  [
    /^(link|edge|oper(ational)?|admin|if(oper|admin)?|port|cable)?(status|state)$/,
    (value) => NOT_UP.test(joinedWords(value).replace(/\d+$/, "")) || isNo(value),
  ],
  [/^(is|link)?(up|active|enabled|online|open|alive|operational|available|inservice|access)$/, isNo],
  [/^(is|link)?(down|disabled|closed|blocked|failed|offline|inactive|deleted)$/, isYes],
]

const signOf = (name: string): ((value: string) => boolean) | undefined =>
  SIGNS.find(([pattern]) => pattern.test(joinedWords(name)))?.[1]

export const mayMarkDown = (name: string): boolean => signOf(name) !== undefined

/** `isOpen` tells the edges that nothing else has closed. */
export function downWarnings(marks: ReadonlyArray<Mark>, edges: number, isOpen: (edge: number) => boolean): string[] {
  return marks.flatMap((mark) => {
    const down = mark.values.map(signOf(mark.name) ?? (() => false))
    if (!down.includes(true)) return []
    let count = 0
    for (let edge = 0; edge < edges; edge++) if (down[mark.at(edge)] && isOpen(edge)) count++
    if (count === 0) return []
    return (
      `Kept ${counted(count, "link")} whose ${quote(mark.name)} is ${quote(mark.values[down.indexOf(true)])}, so routes may use ` +
      "links that are down. To close one, remove it or give it the weight inf."
    )
  })
}
