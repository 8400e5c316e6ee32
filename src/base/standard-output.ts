/** Node's stream takes a short write to a file for a whole one, so a disk that fills would go unnoticed. */
import { fstatSync } from "node:fs"
import { writeAll } from "./durable.js"
import { orNothing } from "./presence.js"

type Done = (error?: Error | null) => void

const goesToFile = (): boolean => orNothing(() => fstatSync(process.stdout.fd).isFile()) ?? false

function writeToFile(bytes: Uint8Array, done: Done): void {
  let failure: Error | undefined
  try {
    writeAll(process.stdout.fd, bytes)
  } catch (error) {
    failure = error as Error
  }
  done(failure)
}

/** Writes every byte, or tells `done` why not. */
export function writeStandardOutput(bytes: Uint8Array, done: Done): void {
  if (goesToFile()) writeToFile(bytes, done)
  else {
    process.stdout.write(bytes, (error) => {
      // The stream emits the error as well, which would end a program that does not listen.
      if (error) process.stdout.once("error", () => {})
      done(error)
    })
  }
}

/** The same for all that this process prints. Only the command may do this: a library leaves the stream alone. */
export function mendStandardOutput(): void {
  if (goesToFile()) process.stdout._write = (bytes, _encoding, done) => writeToFile(bytes, done)
}
