/** What every command that reads a graph takes. */

import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import { attemptAsync } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import { loadInput, type ReadSettings } from "../../builder/graph-source.js"
import { wantsDirected } from "../../builder/options.js"
import type { LoadedGraph } from "../../graph/loaded.js"
import { needsTwoWayLinks } from "../../schemes/registry.js"
import { warn } from "../terminal/output.js"
import { argument, encoding, optional } from "./common.js"

export const graphArgument = argument("graph", "A graph file, or - for standard input.")

export const readFlags = {
  format: optional(Flag.String("format"), "The file's format, such as csv or graphml (default: by its content)."),
  member: optional(
    Flag.String("member"),
    "Which file of an archive or a folder to read, or which sheet of a workbook.",
  ),
  weight: optional(Flag.String("weight"), "The attribute or column that holds the weights."),
  unweighted: optional(Flag.Boolean("unweighted"), "Count hops, whatever weights the file has."),
  directed: optional(Flag.Boolean("directed"), "Keep one-way links one-way; a row of a table is then one arc."),
  reverseWeight: optional(
    Flag.String("reverse-weight"),
    "The attribute or column with the weight of the opposite arc; a negative weight closes its direction. Implies --directed.",
  ),
  source: optional(Flag.String("source"), "The column of an edge's first node: a name, or a number from 1."),
  target: optional(Flag.String("target"), "The column of an edge's second node."),
  nodeName: optional(Flag.String("node-name"), "The attribute that names nodes, in place of their ids."),
  encoding,
}

/** Loads a command's graph and shows its warnings. */
export const readGraph = (path: string, settings: ReadSettings): Effect.Effect<LoadedGraph, HopwiseError> =>
  attemptAsync((signal) => loadInput(path, settings, { signal })).pipe(
    Effect.tap(({ warnings }) => Effect.sync(() => warnings.forEach(warn))),
  )

/** The same for a command that needs two-way links. It refuses a directed graph before reading it. */
export const readUndirected = (
  command: string,
  path: string,
  settings: ReadSettings,
): Effect.Effect<LoadedGraph, HopwiseError> =>
  wantsDirected(settings) ? Effect.fail(needsTwoWayLinks(`\`hopwise ${command}\``)) : readGraph(path, settings)
