/** What every command that reads a graph takes. */

import * as Flag from "effect/cli/Flag"
import { argument, encoding, member, optional } from "./common.js"

export const graphArgument = argument("graph", "A graph file, or - for standard input.")

export const readFlags = {
  format: optional(Flag.String("format"), "The file's format, such as csv or graphml (default: by its content)."),
  member,
  weight: optional(Flag.String("weight"), "The attribute or column that holds the weights."),
  unweighted: optional(Flag.Boolean("unweighted"), "Count hops, whatever weights the file has."),
  directed: optional(Flag.Boolean("directed"), "Keep one-way links one-way; a row of a table is then one arc."),
  reverseWeight: optional(
    Flag.String("reverse-weight"),
    "The attribute or column with the weight of the opposite arc; a negative weight closes its direction. Implies --directed.",
  ),
  direction: optional(
    Flag.String("direction"),
    "The attribute or column that says which links are one-way, or none (default: by its name). Implies --directed.",
  ),
  source: optional(
    Flag.String("source"),
    "The column of an edge's first node: a name, a path such as src::id, or a number from 1.",
  ),
  target: optional(Flag.String("target"), "The column of an edge's second node."),
  nodeName: optional(Flag.String("node-name"), "The attribute that names nodes, in place of their ids."),
  encoding,
}
