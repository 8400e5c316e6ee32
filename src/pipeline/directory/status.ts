/** How far the build in a directory is. Safe to call while it runs. */

import { closeSync, existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { refuseUrl } from "../../base/paths.js"
import { orNothing } from "../../base/presence.js"
import { MANIFEST, WORK } from "../../tables/file-names.js"
import { type Manifest, readManifest } from "../../tables/manifest.js"
import { openStored } from "../../tables/stored-file.js"
import { stageFolder } from "./checkpoint.js"
import { filesOf } from "./claim.js"
import { type Journal, readJournal, readStages } from "./journal.js"
import { isLocked } from "./lock.js"

/** How far the build in a directory is. */
export interface Status
  extends Partial<Pick<Journal, "scheme" | "params" | "seed" | "nodes" | "edges">>,
    Partial<Pick<Manifest, "stretchBound" | "entries" | "bytes">> {
  /** Absent, like the scheme, until the graph is loaded. */
  readonly directed?: boolean | undefined
  readonly state: "complete" | "running" | "interrupted"
  /** Finished tables can be read; also true while their replacement is unfinished. */
  readonly readable: boolean
  /** The stages that an unfinished build has reached. */
  readonly stages: ReadonlyArray<{ readonly stage: string; readonly done: number; readonly shards: number }>
}

export function readStatus(dir: string): Status {
  refuseUrl(dir, "read")
  const journal = readJournal(dir)
  const running = isLocked(dir)
  if (!journal && !running && (existsSync(join(dir, MANIFEST)) || !existsSync(join(dir, WORK)))) return complete(dir)
  const { scheme, params, seed, nodes, edges } = journal ?? {}
  const stages = readStages(dir).map(({ stage, key, shards }) => ({ stage, done: countCheckpoints(dir, key), shards }))
  const directed = journal && (journal.directed ?? false)
  // Twice, because a build that finishes meanwhile removes the files of the manifest that was read.
  const readable = isReadable(dir) || isReadable(dir)
  return { state: running ? "running" : "interrupted", readable, scheme, params, seed, directed, nodes, edges, stages }
}

const isReadable = (dir: string): boolean => orNothing(() => complete(dir)) !== undefined

/** Checks that every file is there at its size. Reading them all is the job of `verify`. */
function complete(dir: string): Status {
  const manifest = readManifest(dir)
  for (const file of filesOf(manifest)) closeSync(openStored(dir, file))
  const { scheme, params, seed, nodes, edges, stretchBound, entries, bytes } = manifest
  return {
    state: "complete",
    readable: true,
    scheme,
    params,
    seed,
    directed: manifest.directed ?? false,
    nodes,
    edges,
    stretchBound,
    entries,
    bytes,
    stages: [],
  }
}

function countCheckpoints(dir: string, key: string): number {
  try {
    return readdirSync(stageFolder(dir, key)).filter((name) => name.endsWith(".bin")).length
  } catch {
    return 0
  }
}
