import * as Stream from "effect/Stream"
import type { HopwiseError } from "../../base/errors.js"
import type { Content } from "./staging.js"
import type { Batch, TableFrame } from "./table.js"

export type Batches = Stream.Stream<Batch, HopwiseError>

/** A table's bytes. Nothing comes before the first batch, so a failure at the start leaves no heading behind. */
export const tableContent = (openFrame: () => TableFrame, batches: Batches): Content =>
  Stream.suspend(() => {
    let frame: TableFrame | undefined
    const framed = (next: (frame: TableFrame) => Uint8Array): Uint8Array[] => {
      if (frame) return [next(frame)]
      frame = openFrame()
      return [frame.start, next(frame)]
    }
    const body = Stream.map(batches, (batch) => framed((frame) => frame.add(batch)))
    return Stream.flattenIterable(
      Stream.concat(
        body,
        Stream.sync(() => framed((frame) => frame.finish())),
      ),
    )
  })
