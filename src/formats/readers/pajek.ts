/** Pajek's .net, and the network in a .paj project. Nodes are keyed by number; their names are the attribute "label". */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { at, cutShort, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import { toNumber } from "../numbers.js"
import type { Reading } from "../reading.js"
import { secondGraph } from "../records/attributed.js"
import { DeclaredNodes } from "../records/node-attributes.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [STAR, PERCENT, HASH] = Buffer.from("*%#")
/** What may follow an edge's ends in place of a weight: a drawing parameter, or the times at which it exists. */
const NOT_A_WEIGHT = /^([wcpsal]|ap|l[a-z]{1,3}|fos|font|[hka][12]|\[.*)$/i

export const pajek: Format = {
  id: "pajek",
  has: ["node attributes"],
  claim: ({ rows }) =>
    (/^\*network\b/i.test(rows[0]) || rows.some((row) => /^\*vertices\s+\d/i.test(row))) &&
    marked("its sections with a star"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const network = new Network(reading)
  const last = await reading.eachLine((line) => {
    if (line.first === STAR) network.startSection(line)
    else if (line.first >= 0 && line.first !== PERCENT && line.first !== HASH) network.readLine(line)
  })
  network.finish(last)
}

class Network {
  /** Text above the first section is a description. */
  readLine: (line: Line) => void = () => {}
  private readonly graph: NumberedGraph
  private readonly nodes: DeclaredNodes
  private nodeCount: number | undefined
  /** In a two-mode network, the nodes of the first kind. They are the rows of its matrix. */
  private firstMode = 0
  private hasEdgeSection = false
  /** Inside a partition or a vector, whose own *Vertices is not the network's. */
  private aside = false
  private cellsLeft = 0
  private withoutWeight = 0

  constructor(private readonly reading: Reading) {
    this.graph = new NumberedGraph(reading)
    this.nodes = new DeclaredNodes(reading.builder, reading.options.nodeName)
  }

  startSection(line: Line): void {
    if (this.cellsLeft > 0) throw malformed("The matrix above is incomplete.")
    const name = /^\*\s*([a-z]*)/.exec(line.rest().toLowerCase())?.[1] ?? ""
    const directed = name.startsWith("arcs")
    if (name === "vertices" && this.aside) return
    this.aside = /^(partition|vector|permutation|cluster|hierarchy)$/.test(name)
    if (this.aside || name === "network") this.readLine = () => {}
    else if (name === "vertices") this.startVertices(line)
    else {
      if (this.nodeCount === undefined) throw unexpected('"*Vertices"', line.rest())
      this.hasEdgeSection = true
      if (name === "arcs" || name === "edges") this.readLine = (next) => this.readEdge(next, directed)
      else if (name === "arcslist" || name === "edgeslist") this.readLine = (next) => this.readList(next, directed)
      else if (name === "matrix") this.startMatrix(this.nodeCount)
      else throw malformed(`The section ${quote(line.text(0))} is unknown.`)
    }
  }

  finish(last: Line): void {
    const { reading, nodeCount } = this
    if (nodeCount === undefined) throw malformed('There is no "*Vertices" line.')
    if (this.cellsLeft > 0) throw at(last.number, cutShort("its matrix is incomplete"))
    if (!this.hasEdgeSection && nodeCount > 1) throw at(last.number, cutShort("it has no *Edges or *Arcs"))
    this.graph.declareNodes(nodeCount)
    if (reading.options.nodeName !== undefined) this.nodes.finish()
    if (reading.weight && this.withoutWeight > 0) {
      reading.builder.missingWeights = this.withoutWeight
      reading.warn(`Gave the default weight 1 to ${counted(this.withoutWeight, "edge")} without one.`)
    }
    checkWeightOption(reading)
  }

  private startVertices(line: Line): void {
    if (this.nodeCount !== undefined) throw secondGraph()
    this.nodeCount = announced(line, 1, "nodes")
    this.firstMode = line.count > 2 ? Math.max(0, line.whole(2)) : 0
    this.readLine = (next) => {
      const [, quoted, bare, x, y] = /^(?:"([^"]*)"|(\S*))\s*(\S*)\s*(\S*)/.exec(next.rest(1)) as RegExpExecArray
      // Pajek's y grows downwards.
      const attributes = Object.entries({ label: quoted ?? bare, x: toNumber(x), y: 0 - toNumber(y) })
      this.nodes.add(this.graph.node(next, 0), new Map(attributes))
    }
  }

  private readEdge(line: Line, directed: boolean): void {
    const { graph } = this
    // A line of a multi-relational network starts with its relation, as in "2: 1 3".
    const field = line.whole(0) < 0 && /^\d+:$/.test(line.text(0)) ? 1 : 0
    const hasWeight = line.count > field + 2 && (line.whole(field + 2) >= 0 || !NOT_A_WEIGHT.test(line.text(field + 2)))
    if (!hasWeight) this.withoutWeight++
    const weight = hasWeight ? graph.weight(line, field + 2) : 1
    this.reading.builder.addEdge(graph.node(line, field), graph.node(line, field + 1), weight, directed)
  }

  private readList(line: Line, directed: boolean): void {
    const node = this.graph.node(line, 0)
    for (let field = 1; field < line.count; field++) {
      this.reading.builder.addEdge(node, this.graph.node(line, field), 1, directed)
      this.withoutWeight++
    }
  }

  private startMatrix(nodeCount: number): void {
    const { builder } = this.reading
    const columns = nodeCount - this.firstMode
    const cells = (this.firstMode || nodeCount) * columns
    this.cellsLeft = cells
    this.readLine = (line) => {
      if (line.count > this.cellsLeft) throw malformed("The matrix has too many values.")
      for (let field = 0; field < line.count; field++) {
        const cell = cells - this.cellsLeft--
        const value = line.whole(field) >= 0 ? line.whole(field) : toNumber(line.text(field))
        if (Number.isNaN(value)) throw unexpected("a number", line.text(field))
        if (value === 0) continue
        const ends = [Math.floor(cell / columns), this.firstMode + (cell % columns)]
        const [row, column] = ends.map((end) => builder.names.addNumber(end + 1))
        builder.addEdge(row, column, value === 1 ? 1 : this.graph.weight(line, field), this.firstMode === 0)
      }
    }
  }
}
