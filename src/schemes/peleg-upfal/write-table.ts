/** From a node's regrouped rows to the table and address that table.ts reads. */
import { Growable, NONE } from "../../base/arrays.js"
import type { ChildInterval, IntervalRecord } from "../../metric/trees/intervals.js"
import type { Rows } from "../../pipeline/regroup.js"
import { ByteWriter } from "../../tables/codecs/bytes.js"
import { writeKeySet, writePortMap } from "../../tables/codecs/key-set.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { type Place, writePlace } from "../parts/place.js"
import { writeIntervalRecord } from "../parts/trees/intervals.js"
import { type Label, writeLabel } from "./table.js"

/** What a row of a tree describes: the node in its home cluster, the node in another, or one of its children there. */
export const [RESIDENT, GUEST, CHILD] = [0, 1, 2]

export const TREE_COLUMNS = {
  level: Uint8Array,
  role: Uint8Array,
  leader: Uint32Array,
  number: Uint32Array,
  size: Uint32Array,
  port: Uint32Array,
}

export const ROUTE_COLUMNS = { level: Uint8Array, leader: Uint32Array, port: Uint32Array }

/** A block's rows. Each node's are in ascending order of level. */
interface BlockRows {
  readonly trees: Rows<typeof TREE_COLUMNS>
  readonly routes: Rows<typeof ROUTE_COLUMNS>
}

interface NodeFacts {
  readonly place: Place
  readonly levels: number
  readonly degree: number
  /** The node's position in its block. */
  readonly offset: number
}

type Membership = IntervalRecord & Label & { readonly role: number; readonly children: ChildInterval[] }

export class TableWriter {
  private readonly section = new ByteWriter()
  private readonly leaders = new Growable(Uint32Array)
  private readonly ports = new Growable(Uint32Array)
  /** NONE between uses. */
  private readonly portTo: Uint32Array

  constructor(nodeCount: number) {
    this.portTo = new Uint32Array(nodeCount).fill(NONE)
  }

  /** Returns the number of entries. */
  write(out: RecordWriter, { place, levels, degree, offset }: NodeFacts, { trees, routes }: BlockRows): number {
    const { section } = this
    writePlace(out.table, place.node, place).varint(levels)
    out.address.varint(place.node)
    let entries = 0
    let treeRow = trees.first[offset]
    let routeRow = routes.first[offset]
    for (let level = 0; level < levels; level++) {
      const treeEnd = endOfLevel(trees.level, level, treeRow, trees.first[offset + 1])
      const routeEnd = endOfLevel(routes.level, level, routeRow, routes.first[offset + 1])
      const memberships = membershipsOf(trees, treeRow, treeEnd)
      const home = memberships.find(({ role }) => role === RESIDENT) ?? { leader: place.node, number: 0 }
      writeLabel(out.address, home)
      writeLabel(section.reset(), home)
      writeKeySet(
        section,
        memberships.map(({ leader }) => leader),
      )
      for (const record of memberships) writeIntervalRecord(section, degree, record)
      entries += treeEnd - treeRow + this.writeRoutes(routes, routeRow, routeEnd, degree)
      out.table.bytes(section.view())
      treeRow = treeEnd
      routeRow = routeEnd
    }
    return entries
  }

  /** One entry for each leader, with the lowest port that a route to it takes. */
  private writeRoutes({ leader, port }: BlockRows["routes"], start: number, end: number, degree: number): number {
    const { leaders, ports, portTo } = this
    leaders.length = ports.length = 0
    for (let row = start; row < end; row++) {
      if (portTo[leader[row]] === NONE) leaders.push(leader[row])
      portTo[leader[row]] = Math.min(portTo[leader[row]], port[row])
    }
    for (const each of leaders.view().sort()) {
      ports.push(portTo[each])
      portTo[each] = NONE
    }
    writePortMap(this.section, degree, leaders.values, ports.values, leaders.length)
    return leaders.length
  }
}

function endOfLevel(levels: Uint8Array, level: number, start: number, end: number): number {
  let row = start
  while (row < end && levels[row] === level) row++
  return row
}

/** In ascending order of leader. */
function membershipsOf(rows: BlockRows["trees"], start: number, end: number): Membership[] {
  const { role, leader, number, size, port } = rows
  const memberships: Membership[] = []
  for (let row = start; row < end; row++) {
    const interval = { number: number[row], size: size[row] }
    if (role[row] === CHILD) memberships[memberships.length - 1].children.push({ ...interval, port: port[row] })
    else memberships.push({ ...interval, portUp: port[row], children: [], leader: leader[row], role: role[row] })
  }
  return memberships.sort((a, b) => a.leader - b.leader)
}
