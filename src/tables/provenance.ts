/** What a build was made from, as run.json records it, and the guard that keeps those files and the build's own. */
import { readdirSync, statSync } from "node:fs"
import { join, relative, resolve } from "node:path"
import * as Schema from "effect/Schema"
import { readIfValid } from "../base/decode.js"
import { writeDurably } from "../base/durable.js"
import { readStoredText } from "../base/files.js"
import { type Guard, isLink, isProtected, type Source, sourceAt } from "../base/guard.js"
import { realPath } from "../base/paths.js"
import { orNothing } from "../base/presence.js"
import { couldBeRead, isPartition } from "../formats/containers/names.js"
import { holdsOwnFiles, isOwnData, MANIFEST, RUN } from "./file-names.js"

const { NullOr, String: Text, optional } = Schema
export const Facts = Schema.Record(Text, Schema.Unknown)
export type Facts = typeof Facts.Type

const Input = Schema.Struct({
  /** Absolute; "-" for standard input, and null for a graph that a program gave. */
  path: NullOr(Text),
  /** The options for reading it that were given. */
  options: Facts,
  /** How it was read, as `info` tells. */
  detected: NullOr(Facts),
  /** Every file that was read for the build. */
  files: Schema.Array(Schema.Struct({ path: Text, stamp: Text })),
})
export type Input = typeof Input.Type

const Provenance = Schema.Struct({
  /** Where the directory was. */
  out: Text,
  input: Input,
  /** Set by a command that manages the directory, and so may replace it. */
  owner: optional(Schema.Literal("compare")),
})
export type Provenance = typeof Provenance.Type

/** No checksum covers run.json, and older releases recorded none of this. */
export const readProvenance = (dir: string): Provenance | undefined => readIfValid(join(dir, RUN), Provenance)

/** Whether the file is a record of a run, by any release. */
export const isRunRecord = (path: string): boolean =>
  readIfValid(path, Schema.Struct({ hopwise: Text })) !== undefined || statSync(path).size === 0

/** Adds the files of another run that gave the same tables. A directory that can't be written stays as it is. */
export function recordAlso(dir: string, input: Input): void {
  const path = join(dir, RUN)
  const known = readProvenance(dir)
  const paths = new Set(known?.input.files.map((file) => file.path))
  const added = input.files.filter((file) => !paths.has(file.path))
  if (!known || added.length === 0 || isLink(path) || isProtected(path)) return
  const files = [...known.input.files, ...added].slice(-Math.max(MOST_FILES, input.files.length))
  orNothing(() => {
    const record = { ...JSON.parse(readStoredText(path)), input: { ...known.input, files } }
    writeDurably(path, [`${JSON.stringify(record, null, 2)}\n`])
  })
}

/** A nightly run from a new path each time must not grow the record for ever. */
const MOST_FILES = 10_000

/** The paths below a folder, also through links, each folder once. Builds that lie in it are no part of it. */
function namesUnder(dir: string, seen = new Set<string>()): string[] {
  const real = realPath(dir)
  if (seen.has(real) || (seen.size > 0 && holdsOwnFiles(dir))) return []
  seen.add(real)
  return (orNothing(() => readdirSync(dir)) ?? []).flatMap((name) =>
    isFolder(join(dir, name)) ? namesUnder(join(dir, name), seen).map((inner) => `${name}/${inner}`) : name,
  )
}

/** A folder's own files and its partitions, such as "year=2024", come first: sub-folders beside them are not read. */
function nearest(names: string[]): string[] {
  const own = names.filter((name) => name.split("/").slice(0, -1).every(isPartition))
  return own.length > 0 ? own : names
}

const isFolder = (path: string): boolean => path !== "-" && (orNothing(() => statSync(path).isDirectory()) ?? false)

/** The files that reading these may open. What is no path is passed over. */
function filesBehind(inputs: ReadonlyArray<unknown>, member?: string): string[] {
  return inputs.flatMap((path) => {
    if (typeof path !== "string") return []
    if (!isFolder(path)) return path
    return nearest(namesUnder(path).filter(couldBeRead(member))).map((name) => join(path, name))
  })
}

/** `lists` are the other things that the build reads, such as its landmarks. */
export function describeInput(graph: unknown, options: Facts, detected: Facts | null, lists: unknown[] = []): Input {
  const member = [detected?.member, options.member].find((name) => typeof name === "string")
  const files = [...filesBehind([graph], member), ...filesBehind(lists)]
  return {
    path: typeof graph !== "string" ? null : graph === "-" ? graph : resolve(graph),
    options,
    detected,
    files: files.flatMap((path) => sourceAt(path) ?? []),
  }
}

/** Each where it was, and where it is if it has moved with the directory. */
function sourcesOf(dir: string): Source[] {
  const { out = dir, input } = readProvenance(dir) ?? {}
  const here = realPath(dir)
  const named = input?.path && input.path !== "-" ? [{ path: input.path, stamp: "" }] : []
  return [...named, ...(input?.files ?? [])].flatMap((file) => [
    file,
    { ...file, path: resolve(here, relative(out, file.path)) },
  ])
}

const ownFiles = (dir: string): string[] =>
  filesBehind(
    [MANIFEST, RUN, ...(orNothing(() => readdirSync(dir)) ?? []).filter(isOwnData)].map((name) => join(dir, name)),
  )

interface Reading {
  /** The directories of tables. */
  readonly builds?: ReadonlyArray<string>
  /** Graphs and lists: paths, or anything else, which is no file. */
  readonly inputs?: ReadonlyArray<unknown>
}

/** The guard of a command with these options. It looks at no file until one is in the way. */
export const guardOf = (
  {
    force = false,
    member,
  }: { readonly force?: boolean | undefined; readonly member?: string | ReadonlyArray<string> | undefined },
  { builds = [], inputs = [] }: Reading,
): Guard => ({
  force,
  // Of two inputs, a member may be meant for just one.
  reads: () => [
    ...inputs.flatMap((input) => {
      const chosen = [member ?? []].flat().flatMap((each) => filesBehind([input], each))
      return chosen.length > 0 ? chosen : filesBehind([input])
    }),
    ...builds.flatMap(ownFiles),
  ],
  sources: () => builds.flatMap(sourcesOf),
})
