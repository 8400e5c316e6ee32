import { GraphBuilder } from "../graph/builder.js"
import type { LoadOptions } from "../graph/loaded.js"
import type { Chunks } from "./bytes/chunks.js"
import { Line } from "./syntax/lines.js"

/** The start of a text, from which its format and layout are judged. */
export interface Sample {
  /** Whole lines, unless the first is longer than the sample. */
  readonly text: string
  /** The sample is the whole text. */
  readonly complete: boolean
}

export type Reader = (reading: Reading) => Promise<void>

/** One file on its way into a graph: what a reader gets, and where it puts what it finds. */
export class Reading {
  readonly builder: GraphBuilder
  /** The attribute or column that the weights came from; a reader sets it if it read any. */
  weight: string | null = null
  /** Likewise for the directions, and for the two ends. */
  direction: string | null = null
  ends: readonly [source: string, target: string] | undefined

  constructor(
    readonly options: LoadOptions,
    /** UTF-8 with LF line ends, in chunks of whole characters. */
    readonly text: Chunks,
    readonly sample: Sample,
  ) {
    this.builder = new GraphBuilder(options.directed)
  }

  /** Takes the roles that the edges' attributes were given. */
  settle(attributes: { apply(source?: string): Pick<Reading, "weight" | "direction"> }): void {
    Object.assign(this, attributes.apply(this.ends?.[0]))
  }

  warn(warning: string): void {
    this.builder.warnings.push(warning)
  }

  /** Visits every line, and marks any error with its line. Returns the cursor, at the last line. */
  async eachLine(visit: (line: Line) => void, separator?: number): Promise<Line> {
    const line = new Line(separator)
    await line.scan(this.text, visit)
    return line
  }
}
