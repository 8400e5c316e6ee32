import { UsageError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import type { Packed } from "../bytes/source.js"

/** A file of a folder or an archive. */
export interface Member {
  readonly name: string
  readonly size: number
  /** Ending its chunks releases all that was opened. */
  open(onProgress?: LoadOptions["onProgress"]): Packed & { readonly chunks: AsyncGenerator<Buffer> }
}

/** What is wanted of a container, and how to go on with what it yields. */
export interface Request<T> {
  readonly options: LoadOptions
  /** What is left of --member for this container. */
  readonly wanted: string | undefined
  /** The start of --member, if that chose this container within another: "book.xlsx/". */
  readonly chosen: string
  warn(warning: string): void
  /** Goes on to unpack a member, with the rest of --member. */
  enter(packed: Packed, inner?: Pick<Request<T>, "wanted" | "chosen">): Promise<T>
}

/** The container has nothing that --member names. */
export class NoSuchMember extends UsageError {
  override readonly name = "UsageError"
}
