/** Which terminals must be connected, and whether a set of nodes still separates some that must. */

import { InputError, quote } from "../../base/errors.js"
import { unionFind } from "../../base/union-find.js"
import type { TerminalGroup } from "../../formats/lists/terminals.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"

/** Each terminal's group, named by its lowest terminal. Groups are disjoint, and have two terminals or more. */
export type TerminalGroups = ReadonlyMap<number, number>

/** Joins groups that share a node, and refuses one that no forest can connect. */
export function groupsOf(graph: Graph, given: ReadonlyArray<TerminalGroup>): TerminalGroups {
  const join = unionFind(graph.nodeCount)
  const terminals = new Set<number>()
  for (const group of given) {
    requireConnected(graph, group)
    for (const node of group.nodes) if (join(group.nodes[0], node)) terminals.add(node).add(group.nodes[0])
  }
  return new Map(Array.from(Uint32Array.from(terminals).sort(), (node) => [node, join.find(node)]))
}

const MOST_NAMED = 5

function requireConnected(graph: Graph, { name, nodes }: TerminalGroup): void {
  const home = componentOf(graph, nodes[0])
  const apart = [...new Set(nodes)].filter((node) => componentOf(graph, node) !== home)
  if (apart.length === 0) return
  const quoted = (node: number): string => quote(nameOf(graph.names, node))
  const more = apart.length > MOST_NAMED ? ` and ${apart.length - MOST_NAMED} more` : ""
  const others = apart.slice(0, MOST_NAMED).map(quoted).join(", ") + more
  const group = name === undefined ? "one group" : `the group ${quote(name)}`
  throw new InputError({
    message: `Terminals of ${group} lie in different components: no path leads from ${quoted(nodes[0])} to ${others}.`,
    remedy: "Put them in different groups, or add the missing edges to the graph.",
  })
}

/** For the groups that a set of nodes has only part of: how many of their terminals it has. */
export type TerminalCounts = Map<number, number>

export class Demands {
  private readonly sizes: TerminalCounts = new Map()

  constructor(private readonly groups: TerminalGroups) {
    for (const group of groups.values()) this.sizes.set(group, (this.sizes.get(group) ?? 0) + 1)
  }

  tallyOf(node: number): TerminalCounts {
    const group = this.groups.get(node)
    return new Map(group === undefined ? [] : [[group, 1]])
  }

  /** The tally of two disjoint sets together. It spoils both, and costs the size of the smaller. */
  merge(one: TerminalCounts, other: TerminalCounts): TerminalCounts {
    const [small, large] = one.size < other.size ? [one, other] : [other, one]
    for (const [group, count] of small) {
      const total = count + (large.get(group) ?? 0)
      if (total === this.sizes.get(group)) large.delete(group)
      else large.set(group, total)
    }
    return large
  }
}
