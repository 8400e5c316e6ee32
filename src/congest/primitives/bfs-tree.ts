/**
 * A breadth-first tree of the component, in O(HD) rounds. Every node starts a wave with a random priority, and the
 * lowest swallows the others. Only the winner's wave can echo back from everywhere, which tells it that it has won.
 */
import { NONE, type Range } from "../../base/arrays.js"
import { randomBelow } from "../../base/random.js"
import { kind, MESSAGE, type Node, type Steps } from "../simulator/model.js"

/** What a node knows of the tree. */
export interface BfsTree {
  /** Ports. The root's parent is NONE. */
  readonly parent: number
  readonly children: ReadonlyArray<number>
  readonly depth: number
  /** The greatest depth: between half the hop diameter and all of it. */
  readonly height: number
  /** How many nodes the component has, and their ids. */
  readonly size: number
  readonly nodes: Range
}

const WAVE = kind("wave: root, priority, depth", "count", "count", "count")
const ECHO = kind("echo: root, nodes, height, lowest id", "count", "count", "count", "count")
const START = kind("start: nodes, height, lowest id", "count", "count", "count")

/** A node's part in the best wave that it has heard of. */
class Wave {
  readonly children: number[] = []
  /** How many neighbours have yet to show that they have joined. */
  waiting: number
  size = 1
  height: number
  lowest: number
  announced = false
  echoed = false

  constructor(
    node: Node,
    readonly root: number,
    readonly priority: number,
    readonly depth: number,
    readonly parent: number,
  ) {
    this.waiting = node.degree - (parent === NONE ? 0 : 1)
    this.height = depth
    this.lowest = node.id
  }
}

/** All nodes return in the same round. */
export function* bfsTree(node: Node): Steps<BfsTree> {
  node.phase("BFS tree")
  const { inbox } = node
  let wave = new Wave(node, node.id, randomBelow(node.random("wave"), node.nodeCount), 0, NONE)
  while (wave.parent !== NONE || wave.waiting > 0) {
    speak(node, wave)
    yield MESSAGE
    while (inbox.next()) {
      if (inbox.kind === START) return yield* start(node, wave, inbox.a, inbox.b, inbox.c)
      wave = hear(node, wave)
    }
  }
  return yield* start(node, wave, wave.size, wave.height, wave.lowest)
}

function speak(node: Node, wave: Wave): void {
  if (!wave.announced) node.sendExcept(wave.parent, WAVE, wave.root, wave.priority, wave.depth)
  wave.announced = true
  if (wave.waiting > 0 || wave.echoed) return
  node.send(wave.parent, ECHO, wave.root, wave.size, wave.height, wave.lowest)
  wave.echoed = true
}

function hear(node: Node, wave: Wave): Wave {
  const { kind, port, a: root, b, c, d } = node.inbox
  if (root !== wave.root) {
    const better = kind === WAVE && (b - wave.priority || root - wave.root) < 0
    return better ? new Wave(node, root, b, c + 1, port) : wave
  }
  wave.waiting--
  if (kind === ECHO) {
    wave.children.push(port)
    wave.size += b
    wave.height = Math.max(wave.height, c)
    wave.lowest = Math.min(wave.lowest, d)
  }
  return wave
}

function* start(node: Node, wave: Wave, size: number, height: number, lowest: number): Steps<BfsTree> {
  const { parent, children, depth } = wave
  for (const child of children) node.send(child, START, size, height, lowest)
  if (depth < height) yield node.round + height - depth
  return { parent, children, depth, height, size, nodes: { start: lowest, end: lowest + size } }
}
