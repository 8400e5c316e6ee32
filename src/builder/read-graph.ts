/** How the functions that study a graph, and store no build of it, read theirs. */
import * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import type { LoadedGraph } from "../graph/loaded.js"
import type { Watchable } from "../pipeline/progress.js"
import { needsTwoWayLinks } from "../schemes/registry.js"
import { type GraphInput, loadInput, type ReadSettings } from "./graph-source.js"
import { wantsDirected } from "./options.js"

/** How to read a graph's file, and who hears of its warnings. */
export interface GraphOptions extends ReadSettings, Watchable {}

/** If the command `readsList` too, `member` may be meant for that. */
export const readGraph = (
  input: GraphInput,
  options: GraphOptions,
  readsList = false,
): Effect.Effect<LoadedGraph, HopwiseError> =>
  attemptAsync(async (signal) => {
    const loaded = await loadInput(input, options, { signal, isMemberShared: readsList })
    for (const message of loaded.warnings) options.onProgress?.({ _tag: "Warning", message })
    return loaded
  })

/** The same for a command that needs two-way links. It refuses a directed graph before reading it. */
export const readUndirected = (
  command: string,
  input: GraphInput,
  options: GraphOptions,
  readsList = false,
): Effect.Effect<LoadedGraph, HopwiseError> =>
  wantsDirected(options)
    ? Effect.fail(needsTwoWayLinks(`\`hopwise ${command}\``))
    : readGraph(input, options, readsList)
