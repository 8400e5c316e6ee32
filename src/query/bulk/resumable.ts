/**
 * A table file that survives a kill. It grows in a folder beside its place, with a log of its batches, and a later run
 * for the same table goes on after the last batch whose bytes match the log.
 */
import {
  closeSync,
  constants,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
} from "node:fs"
import { join } from "node:path"
import { deserialize, serialize } from "node:v8"
import { crc32 } from "node:zlib"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { writeAll } from "../../base/durable.js"
import type { HopwiseError } from "../../base/errors.js"
import { onFile, readInto } from "../../base/files.js"
import { inTheWay, isLink } from "../../base/guard.js"
import { orNothing } from "../../base/presence.js"
import { replaceWith, targetOf, writeFile } from "../../formats/writers/destination.js"
import { type Batch, TableFrame } from "../../formats/writers/table.js"
import { type Batches, tableContent } from "../../formats/writers/table-content.js"
import type { Column } from "../../formats/writers/tidy.js"
import { takeLock } from "../../pipeline/directory/lock.js"
import { WORK } from "../../tables/file-names.js"
import type { FileOutput, Written } from "./output.js"

/** `key` tells this table from any other. `batches` gives those from its argument on. */
export const writeResumably = Effect.fnUntraced(function* (
  output: FileOutput,
  columns: ReadonlyArray<Column>,
  key: string,
  batches: (first: number) => Batches,
): Effect.fn.Return<Written & { readonly resumedRows: number }, HopwiseError, Scope.Scope> {
  const frame = new TableFrame(columns, output.format)
  const placement = output.placement(columns)
  const target = yield* attempt(() => targetOf(output.out, placement))
  if (target === undefined) {
    const delivered = yield* writeFile(
      output.out,
      tableContent(() => frame, batches(0)),
      placement,
    )
    return { rows: frame.rows, ...delivered, resumedRows: 0 }
  }
  const io = <T>(work: () => T): Effect.Effect<T, HopwiseError> => attempt(() => onFile("write", output.out, work))
  const folder = `${target}.hopwise-partial`
  yield* io(() => requireOwn(folder))
  const lock = yield* Effect.acquireRelease(
    attemptAsync((signal) => takeLock(folder, signal)),
    (lock) => Effect.sync(lock.release),
    { interruptible: true },
  )
  const open = (name: string): Effect.Effect<number, HopwiseError, Scope.Scope> =>
    Effect.acquireRelease(
      io(() => openSync(join(folder, name), constants.O_RDWR | constants.O_CREAT)),
      (file) => Effect.sync(() => closeSync(file)),
    )
  const written = yield* Effect.scoped(
    Effect.gen(function* () {
      const file = new LoggedFile(yield* open("table"), yield* open("log"), key, frame)
      const first = yield* io(() => file.recover())
      const resumedRows = frame.rows
      yield* Stream.runForEach(batches(first), (batch) => io(() => file.append(batch)))
      return { bytes: yield* io(() => file.finish()), rows: frame.rows, resumedRows, warnings: [] }
    }),
  )
  yield* io(() => {
    lock.assertHeld()
    replaceWith(join(folder, "table"), output.out, placement)
    for (const name of OWN) rmSync(join(folder, name), { recursive: true, force: true })
    orNothing(() => rmdirSync(folder))
  })
  return written
}, Effect.scoped)

const OWN = ["table", "log", WORK]

/** Its files are cut and removed, so it must be a folder that a run of ours made, with its lock's folder in it. */
function requireOwn(folder: string): void {
  const stats = lstatSync(folder, { throwIfNoEntry: false })
  const names = stats?.isDirectory() ? readdirSync(folder) : []
  const isOwn =
    names.every((name) => OWN.includes(name) && !isLink(join(folder, name))) &&
    (names.length === 0 || names.includes(WORK))
  if (stats && !(stats.isDirectory() && isOwn)) throw inTheWay(folder, null)
}

/** A line of the log is a checksum of the key, the facts and the batch; then the batch's length, and its facts. */
class LoggedFile {
  /** Writes go to these places: Windows can't cut back a file that is open for appending. */
  private length = 0
  private logLength = 0

  constructor(
    private readonly table: number,
    private readonly log: number,
    private readonly key: string,
    private readonly frame: TableFrame,
  ) {}

  /** Cuts both files back to what is whole, and returns how many batches that is. */
  recover(): number {
    const { start } = this.frame
    const read = (length: number): Uint8Array => readInto(this.table, new Uint8Array(length), this.length)
    const begun = Buffer.compare(read(start.length), start) === 0
    let batches = 0
    this.length = begun ? start.length : 0
    for (const line of begun ? readFileSync(this.log, "latin1").split("\n").slice(0, -1) : []) {
      const [, length, facts] = /^\d+ (\d{1,9}) (.*)$/.exec(line) ?? []
      const bytes = read(Number(length ?? 0))
      if (this.line(bytes, facts) !== `${line}\n`) break
      this.frame.add({ ...deserialize(Buffer.from(facts, "base64")), bytes })
      this.length += bytes.length
      this.logLength += line.length + 1
      batches++
    }
    ftruncateSync(this.table, this.length)
    ftruncateSync(this.log, this.logLength)
    if (!begun) this.write(start)
    return batches
  }

  append(batch: Batch): void {
    const facts = serialize({ rows: batch.rows, rowGroup: batch.rowGroup }).toString("base64")
    this.write(this.frame.add(batch))
    const line = Buffer.from(this.line(batch.bytes, facts))
    writeAll(this.log, line, this.logLength)
    this.logLength += line.length
  }

  /** Returns the table's length. */
  finish(): number {
    this.write(this.frame.finish())
    fsyncSync(this.table)
    return this.length
  }

  private line(bytes: Uint8Array, facts: string): string {
    return `${crc32(bytes, crc32(this.key + facts))} ${bytes.length} ${facts}\n`
  }

  private write(bytes: Uint8Array): void {
    writeAll(this.table, bytes, this.length)
    this.length += bytes.length
  }
}
