/** Graphviz's DOT. Subgraphs are flattened, and ports are ignored. */

import { limits, overLimit } from "../../graph/limits.js"
import { BACK, BOTH, FORTH } from "../../graph/ways.js"
import { cutShort, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { AttributedGraph, secondGraph, takeOut } from "../records/attributed.js"
import { scanDot, type Token } from "../syntax/dot-tokens.js"

const START = /^(\s|\/\/.*\n|#.*\n|\/\*([^*]|\*(?!\/))*\*\/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{]*)\s*\{/i
/** They only shape the drawing. */
const DRAWING = /^(minlen|penwidth|arrowsize|fontsize|label(angle|distance|fontsize)|lp|pos)$/

/** By an edge's `dir`. */
const ARROWS = new Map(Object.entries({ forward: FORTH, back: BACK, both: BOTH, none: BOTH }))

const MOST_PRODUCT = 1_000_000
const NO_ATTRIBUTES: Attributes = new Map()

export const dot: Format = {
  id: "dot",
  has: ["edge attributes", "node attributes"],
  claim: ({ text }) => START.test(text.slice(0, 10_000)) && marked('its "graph {"'),
  async read(reading) {
    const parser = new Parser(reading)
    const steps = parser.file()
    steps.next()
    await scanDot(reading.text, (token) => void steps.next(token))
    parser.finish()
  },
}

type Attributes = Map<string, string>
/** A part of the grammar. It yields to get the next token. */
type Parsing<T> = Generator<void, T, Token>

interface Edge {
  readonly ends: readonly [from: string, to: string]
  readonly attributes: Attributes
  readonly line: number
}

interface Scope {
  readonly node: Attributes
  readonly edge: Attributes
  /** Only of a subgraph, which may be the end of an edge. */
  readonly members?: Set<string>
  readonly depth: number
}

class Parser {
  private token: Token = { kind: "end", text: "", line: 1 }
  private directed = false
  private readonly graph: AttributedGraph
  /** A node's attributes may come in several statements, and after its edges. */
  private readonly nodes = new Map<string, Attributes>()

  /** In a strict graph a repeated edge is the same edge, so all wait for the end. */
  private distinct: Map<string, Edge> | undefined

  constructor(private readonly reading: Reading) {
    this.graph = new AttributedGraph(reading)
  }

  *file(): Parsing<void> {
    this.token = yield
    if (yield* this.skip("strict")) this.distinct = new Map()
    this.directed = this.is("digraph")
    if (!this.directed && !this.is("graph")) throw this.expected('"graph" or "digraph"')
    this.token = yield
    if (!this.is("{")) yield* this.name()
    yield* this.block({ node: new Map(), edge: new Map(), depth: 0 })
    if (this.token.kind !== "end")
      throw /^(strict|(di)?graph)$/i.test(this.token.text) ? secondGraph() : this.expected("the end")
  }

  finish(): void {
    for (const edge of this.distinct?.values() ?? []) this.addEdge(edge)
    // Beside a length, a weight is how hard the drawing tries to keep to it.
    this.graph.edges.prefer("len", "weight")
    for (const [name, given] of this.nodes) {
      const position = given.get("pos")?.replace("!", "").split(",")
      this.graph.addNode(name, {
        attributes: position ? new Map<string, unknown>([...given, ["pos", position]]) : given,
        line: 1,
      })
    }
    this.graph.finish()
  }

  private is(text: string): boolean {
    return this.token.kind !== "string" && this.token.text.toLowerCase() === text
  }

  private expected(what: string): Error {
    return this.token.kind === "end" ? cutShort(`it ends before ${what}`) : unexpected(what, this.token.text)
  }

  private *skip(text: string): Parsing<boolean> {
    if (!this.is(text)) return false
    this.token = yield
    return true
  }

  private *name(): Parsing<string> {
    let name = ""
    do {
      if (this.token.kind !== "word" && this.token.kind !== "string") throw this.expected("a name")
      name += this.token.text
      this.token = yield
    } while (yield* this.skip("+"))
    return name
  }

  private *block(scope: Scope): Parsing<void> {
    if (scope.depth > limits.nesting) throw overLimit("levels of nesting", limits.nesting)
    if (!(yield* this.skip("{"))) throw this.expected('"{"')
    while (!(yield* this.skip("}")))
      if (!(yield* this.skip(";")) && !(yield* this.skip(","))) yield* this.statement(scope)
  }

  private *statement(scope: Scope): Parsing<void> {
    const kind = (["node", "edge", "graph"] as const).find((keyword) => this.is(keyword))
    if (kind) {
      this.token = yield
      return void (yield* this.attributes(kind === "graph" ? new Map() : scope[kind]))
    }
    const { line } = this.token
    const chain = [yield* this.end(scope)]
    while (this.is("--") || this.is("->")) {
      if (this.is("->") !== this.directed)
        throw malformed(`A ${this.directed ? "digraph" : "graph"} has no edges with "${this.token.text}".`)
      this.token = yield
      chain.push(yield* this.end(scope))
    }
    if (chain.length > 1) return this.addEdges(chain, scope.edge, yield* this.attributes(new Map()), line)
    const attributes = yield* this.attributes(new Map())
    for (const name of attributes.size > 0 ? chain[0] : [])
      this.nodes.set(name, new Map([...(this.nodes.get(name) ?? []), ...attributes]))
  }

  /** A node, a list of them or a subgraph. A setting such as "rankdir = LR" starts the same way, and has no nodes. */
  private *end(scope: Scope): Parsing<string[]> {
    let names: string[] = []
    if (this.is("{") || (yield* this.skip("subgraph"))) {
      if (!this.is("{")) yield* this.name()
      const inner = {
        node: new Map(scope.node),
        edge: new Map(scope.edge),
        members: new Set<string>(),
        depth: scope.depth + 1,
      }
      yield* this.block(inner)
      names = [...inner.members]
    } else {
      do {
        names.push(yield* this.name())
        if (yield* this.skip("=")) {
          yield* this.name()
          return []
        }
        while (yield* this.skip(":")) yield* this.name()
      } while (yield* this.skip(","))
    }
    for (const name of names) {
      scope.members?.add(name)
      if (!this.nodes.has(name)) this.nodes.set(name, scope.node.size > 0 ? new Map(scope.node) : NO_ATTRIBUTES)
    }
    if (this.nodes.size > limits.jsonMembers) throw overLimit("nodes in DOT", limits.jsonMembers)
    return names
  }

  private *attributes(into: Attributes): Parsing<Attributes> {
    while (yield* this.skip("[")) {
      while (!(yield* this.skip("]"))) {
        if ((yield* this.skip(",")) || (yield* this.skip(";"))) continue
        const key = yield* this.name()
        into.set(key, (yield* this.skip("=")) ? yield* this.name() : "true")
        if (into.size > limits.attributes) throw overLimit("different attributes", limits.attributes)
      }
    }
    return into
  }

  private addEdges(chain: ReadonlyArray<string[]>, defaults: Attributes, own: Attributes, line: number): void {
    for (let at = 1; at < chain.length; at++) {
      if (chain[at - 1].length * chain[at].length > MOST_PRODUCT)
        throw overLimit("edges in one statement", MOST_PRODUCT)
      const attributes = new Map([...defaults, ...own])
      for (const from of chain[at - 1])
        for (const to of chain[at]) this.meet({ ends: [from, to], attributes, line }, own)
    }
  }

  private meet(edge: Edge, own: Attributes): void {
    const { distinct } = this
    if (!distinct) {
      this.addEdge(edge)
      return
    }
    const key = JSON.stringify(this.directed ? edge.ends : edge.ends.toSorted())
    const earlier = distinct.get(key)
    distinct.set(key, earlier ? { ...earlier, attributes: new Map([...earlier.attributes, ...own]) } : edge)
    if (distinct.size > limits.jsonMembers) throw overLimit("edges in a strict graph", limits.jsonMembers)
  }

  private addEdge({ ends, attributes: all, line }: Edge): void {
    const attributes = new Map([...all].filter(([key]) => !DRAWING.test(key) || key === this.reading.options.weight))
    const ways = ARROWS.get(takeOut(attributes, "dir") ?? "")
    if (ways !== undefined) this.graph.edges.directions.state("dir", ways)
    this.graph.addEdge(...ends, this.directed, { attributes, line })
  }
}
