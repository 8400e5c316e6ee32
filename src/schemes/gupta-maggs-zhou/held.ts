/** The clusters that a table holds, with their ports: a range map over all keys, in which 0 is "not held" and p + 1 is port p. */
import { Growable } from "../../base/arrays.js"
import type { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"
import { readRangeMap, symbolAt, writeRangeMap } from "../../tables/codecs/range-map.js"

export interface Held extends Iterable<[key: number, port: number]> {
  /** The port for `key`, or -1. */
  get(key: number): number
}

export type HeldReader = (reader: ByteReader, degree: number) => Held

const [starts, symbols] = [new Growable(Uint32Array), new Growable(Uint32Array)]

/** The keys strictly ascend, and `portOf` is by key. */
export function writeHeld(out: ByteWriter, degree: number, keys: Uint32Array, portOf: Uint32Array): void {
  starts.length = symbols.length = 0
  const from = (start: number, symbol: number): void => {
    if (symbols.length > 0 && symbols.values[symbols.length - 1] === symbol) return
    starts.push(start)
    symbols.push(symbol)
  }
  let next = 0
  for (const key of keys) {
    if (key > next) from(next, 0)
    from(key, portOf[key] + 1)
    next = key + 1
  }
  from(next, 0)
  writeRangeMap(out, degree + 1, { starts: starts.view(), symbols: symbols.view() })
}

export const readHeld: HeldReader = (reader, degree) => {
  const map = readRangeMap(reader, degree + 1)
  return {
    get: (key) => (map.starts.length > 0 ? symbolAt(map, key) - 1 : -1),
    *[Symbol.iterator]() {
      for (let at = 0; at + 1 < map.starts.length; at++) {
        for (let key = map.starts[at]; map.symbols[at] > 0 && key < map.starts[at + 1]; key++)
          yield [key, map.symbols[at] - 1]
      }
    },
  }
}
