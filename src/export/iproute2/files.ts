/** The files of `--to iproute2`: a batch of commands for each node, its links, and its address. */
import { NONE } from "../../base/arrays.js"
import { quote } from "../../base/errors.js"
import { csvLine } from "../../formats/writers/text-formats.js"
import { numberOf } from "../../graph/lasting.js"
import { nameOf } from "../../graph/names.js"
import { matchRecords } from "../../query/diff/match.js"
import type { Store } from "../../tables/store.js"
import type { Succession } from "../../tables/succession.js"
import type { FolderFile } from "../folder.js"
import { everyNode, filePerNode, listing, nodesWhere } from "../node-files.js"
import { commandWriter, update } from "./commands.js"
import { NetworkPlan } from "./plan.js"

const pathOf = ({ graph }: NetworkPlan, node: number): string => `routes/${numberOf(graph, node)}.batch`

const planCells = (plan: NetworkPlan, node: number): Array<string | number> => [
  nameOf(plan.graph.names, node),
  numberOf(plan.graph, node),
  plan.address(node),
]
const PLAN_COLUMNS = "node,id,address,file"

const linkColumns = (directed: boolean): string => `id,interface,peer_id,peer_interface${directed ? ",one_way" : ""}`

/** Each link once: at its lower end, or at its tail if it is one-way. */
const linkLines = (plan: NetworkPlan, node: number, directed: boolean): string[] =>
  plan
    .linksFrom(node)
    .filter(({ tail, head, oneWay }) => oneWay || tail.id < head.id)
    .map(({ tail, head, oneWay }) => [tail.id, tail.device, head.id, head.device, ...(directed ? [oneWay] : [])].join())

const batchFile = ({ graph }: NetworkPlan, node: number, lines: string[]): string =>
  [
    `# Node ${numberOf(graph, node)}, named ${quote(nameOf(graph.names, node))}. Load with: ip -6 -batch <this file>`,
    ...lines,
    "",
  ].join("\n")

export function kernelFiles(store: Store, raw: boolean): FolderFile[] {
  const plan = new NetworkPlan(store)
  const commands = commandWriter(plan)
  const directed = store.graph.directed ?? false
  const nodes = everyNode(store)
  const batch = (node: number): string =>
    batchFile(
      plan,
      node,
      commands(node).map(({ line }) => line),
    )
  const links = (node: number): string =>
    linkLines(plan, node, directed)
      .map((line) => `${line}\n`)
      .join("")
  return [
    ...filePerNode(nodes, (node) => pathOf(plan, node), batch),
    listing("links.csv", `${linkColumns(directed)}\n`, [nodes, links]),
    listing("plan.csv", `${PLAN_COLUMNS}\n`, [
      nodes,
      (node) => csvLine([...planCells(plan, node), pathOf(plan, node)], raw),
    ]),
  ]
}

/** The same files with only what has changed. A node that has left has a line in plan.csv, and no batch. */
export async function kernelUpdates(
  store: Store,
  since: Succession,
  raw: boolean,
  signal: AbortSignal,
): Promise<FolderFile[]> {
  const { was } = since
  const [old, plan] = [new NetworkPlan(since.old), new NetworkPlan(store)]
  const [oldCommands, commands] = [commandWriter(old), commandWriter(plan)]
  const directed = old.graph.directed ?? plan.graph.directed ?? false
  const lines = (node: number): string[] => update(was[node] === NONE ? [] : oldCommands(was[node]), commands(node))
  const changed = await nodesWhere(store, (node) => lines(node).length > 0, signal)
  const removed = since.removed()

  const linksOf = (from: NetworkPlan, node: number): Array<{ line: string }> =>
    node === NONE ? [] : linkLines(from, node, directed).map((line) => ({ line }))
  const links = (wanted: "added" | "removed", oldNode: number, node: number): string => {
    let text = ""
    matchRecords(
      linksOf(old, oldNode),
      linksOf(plan, node),
      { key: ["line"], same: () => true },
      (change, { line }) => {
        if (change === wanted) text += `${line},${change}\n`
      },
    )
    return text
  }
  return [
    ...filePerNode(
      changed,
      (node) => pathOf(plan, node),
      (node) => batchFile(plan, node, lines(node)),
    ),
    // A new link may take the interface of an old one, so the removals come first.
    listing(
      "links.csv",
      `${linkColumns(directed)},change\n`,
      [everyNode(since.old), (oldNode) => links("removed", oldNode, since.now[oldNode])],
      [everyNode(store), (node) => links("added", was[node], node)],
    ),
    listing(
      "plan.csv",
      `${PLAN_COLUMNS},change\n`,
      [removed, (oldNode) => csvLine([...planCells(old, oldNode), null, "removed"], raw)],
      [
        changed,
        (node) =>
          csvLine([...planCells(plan, node), pathOf(plan, node), was[node] === NONE ? "added" : "changed"], raw),
      ],
    ),
  ]
}
