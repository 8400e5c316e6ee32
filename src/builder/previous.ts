/** `--previous`: the build that a rebuild starts from, and what it settles. */
import { isAbsolute, relative, resolve, sep } from "node:path"
import { NONE } from "../base/arrays.js"
import { quote, UsageError } from "../base/errors.js"
import { realPath } from "../base/paths.js"
import { pacer } from "../base/pause.js"
import { type Matching, matchNodes } from "../graph/changes.js"
import type { Graph } from "../graph/graph.js"
import { inherit } from "../graph/inherit.js"
import { nameOf } from "../graph/names.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import { findScheme, requireLasting } from "../schemes/registry.js"
import { OUTPUT_KINDS } from "../tables/file-names.js"
import { readManifest } from "../tables/manifest.js"
import { readManifestFile } from "../tables/manifest-file.js"
import { Store } from "../tables/store.js"
import { checkStored } from "../tables/stored-file.js"
import { type Settings, wantsDirected } from "./options.js"
import { checkParams } from "./params.js"

export interface Previous {
  readonly store: Store
  readonly checksum: string
  /** The rebuild's, with the previous build's as their defaults. */
  readonly settings: Settings
}

/** Refuses a previous build that is missing, unfinished or unsuitable. It reads the manifest and the graph. */
export function openPrevious(dir: string, given: Settings): Previous {
  const file = readManifestFile(dir)
  const manifest = readManifest(dir, file)
  const scheme = findScheme(given.scheme ?? manifest.scheme)
  const params = { ...(scheme.id === manifest.scheme && manifest.params), ...given.params }
  requireLasting(findScheme(manifest.scheme), manifest.params)
  requireLasting(scheme, checkParams(scheme, params))
  if (scheme.id !== manifest.scheme) throw unsuitable(dir, `its scheme is ${manifest.scheme}, not ${scheme.id}`)
  const settings = {
    ...given,
    scheme: scheme.id,
    params,
    seed: given.seed ?? manifest.seed,
    distances: given.distances ?? manifest.distances,
    directed: given.directed ?? manifest.directed,
  }
  requireSameKind(dir, manifest, wantsDirected(settings))
  return { store: Store.open(dir, manifest), checksum: file.checksum, settings }
}

const unsuitable = (dir: string, reason: string): UsageError =>
  new UsageError({
    message: `The build in ${quote(dir, 400)} can't be the previous one: ${reason}.`,
    remedy: "Keep its options, or leave out --previous and ship all tables and addresses.",
  })

function requireSameKind(dir: string, old: Pick<Graph, "directed">, directed: boolean): void {
  if (directed !== (old.directed ?? false))
    throw unsuitable(dir, `it was built ${directed ? "without" : "with"} --directed`)
}

export function requireApart({ dir }: Store, out: string): void {
  const way = relative(realPath(resolve(dir)), realPath(resolve(out)))
  if (way.split(sep)[0] === ".." || isAbsolute(way)) return
  throw new UsageError({
    message: `--out ${quote(out, 400)} is ${way === "" ? "" : "inside "}the previous build, which a rebuild never alters.`,
    remedy: "Choose another --out, such as a directory for each night.",
  })
}

/** Damage must show before anything is written, and also where the scheme would not read that file. */
export async function checkWhole({ dir, manifest }: Store, signal: AbortSignal): Promise<void> {
  const pace = pacer(signal)
  for (const file of OUTPUT_KINDS.flatMap((kind) => manifest[kind])) {
    checkStored(dir, file)
    await pace()
  }
}

/** The same source, but its graph has the previous build's numbers and ports. */
export const inheriting = (source: GraphSource, { store, checksum }: Previous): GraphSource => ({
  ...source,
  fingerprint: source.fingerprint && `${source.fingerprint} ${checksum}`,
  async load(signal, onProgress) {
    const { graph, ...rest } = await source.load(signal, onProgress)
    requireSameKind(store.dir, store.graph, graph.directed ?? false)
    const matching = matchNodes(store.graph, graph)
    const warnings = [...rest.warnings, ...strangerWarnings(store.graph, graph, matching)]
    return { graph: { ...graph, lasting: inherit(store.graph, graph, matching) }, ...rest, warnings }
  },
})

/** A tool that respells the ids, as 7.0 for 7, replaces every node. */
function strangerWarnings(old: Graph, graph: Graph, { was }: Matching): string[] {
  if (was.some((node) => node !== NONE)) return []
  const [before, now] = [old, graph].map(({ names }) => quote(nameOf(names, names.sorted[0])))
  return [
    `The graph shares no node with the previous build, so no address or table is kept. Its names start with ${now}, ` +
      `and the previous ones with ${before}; check how the ids are spelt.`,
  ]
}
