/**
 * Runs a program at every node, round by round. A node is resumed only when a message reaches it or its alarm rings,
 * and rounds in which neither happens anywhere pass at no cost. Components can't hear each other, so they are run one
 * after another, each from round 0.
 */
import type { Range } from "../../base/arrays.js"
import { pause } from "../../base/pause.js"
import type { Random } from "../../base/random.js"
import { components, degree, type Graph } from "../../graph/graph.js"
import { MinHeap } from "../../metric/search/heap.js"
import { coinsOf, samplingKey } from "../../schemes/lenzen-patt-shamir/sampling.js"
import { type Cost, costOf, type PhaseCost } from "./cost.js"
import { type Inbox, type Kind, ModelViolation, type Node, type Steps } from "./model.js"
import { Wires } from "./wires.js"

export interface RunOptions {
  readonly seed: string
  readonly signal?: AbortSignal | undefined
  /** Hears of each phase when it first begins. */
  readonly onPhase?: ((phase: string) => void) | undefined
}

export interface Simulation<Output> {
  /** What each node's program returned. */
  readonly outputs: Output[]
  readonly cost: Cost
}

/** How many nodes are resumed between two chances for the process to hear a signal. */
const PATIENCE = 100_000

export async function simulate<Output>(
  graph: Graph,
  program: (node: Node) => Steps<Output>,
  options: RunOptions,
): Promise<Simulation<Output>> {
  const world = new World(graph, options)
  const outputs: Output[] = []
  let resumed = 0
  for (const nodes of components(graph)) {
    const run = new ComponentRun(world, nodes, program, outputs)
    while (run.running > 0) {
      resumed += run.step()
      if (resumed < PATIENCE) continue
      resumed = 0
      await pause(options.signal)
    }
    world.finishComponent()
  }
  return { outputs, cost: world.cost() }
}

const UNNAMED = "start"

/** All that the nodes share, and can't see. */
class World {
  round = 0
  readonly wires: Wires
  readonly key: number
  private readonly phases = new Map<string, PhaseCost>()
  /** When the present component's first node entered each phase. */
  private timeline: Array<{ phase: PhaseCost; round: number }> = []
  private slowest = -1

  constructor(
    readonly graph: Graph,
    private readonly options: RunOptions,
  ) {
    this.wires = new Wires(graph)
    this.key = samplingKey(options.seed)
  }

  enter(name: string, keepsTime: boolean): PhaseCost {
    let phase = this.phases.get(name)
    if (!phase) {
      phase = { phase: name, rounds: 0, messages: 0, bits: 0 }
      this.phases.set(name, phase)
      if (name !== UNNAMED) this.options.onPhase?.(name)
    }
    if (keepsTime) this.timeline.push({ phase, round: this.round })
    return phase
  }

  finishComponent(): void {
    const { timeline, round: end } = this
    if (end > this.slowest) {
      this.slowest = end
      for (const phase of this.phases.values()) phase.rounds = 0
      timeline.forEach(({ phase, round }, at) => {
        phase.rounds += (timeline[at + 1]?.round ?? end) - round
      })
    }
    this.timeline = []
    this.round = 0
  }

  cost(): Cost {
    const phases = [...this.phases.values()].filter((each) => each.phase !== UNNAMED || each.rounds + each.bits > 0)
    return costOf(phases, this.wires.maxMessageBits, this.wires.bitsPerEdge)
  }
}

/** Its private fields are the wall between a program and the rest of the graph. */
class SimulatedNode implements Node {
  readonly nodeCount: number
  readonly degree: number
  readonly inbox: Inbox
  readonly #world: World
  readonly #firstArc: number
  readonly #keepsTime: boolean
  #phase: PhaseCost

  constructor(
    world: World,
    readonly id: number,
    keepsTime: boolean,
  ) {
    this.nodeCount = world.graph.nodeCount
    this.degree = degree(world.graph, id)
    this.inbox = world.wires.inbox
    this.#world = world
    this.#firstArc = world.graph.firstArc[id]
    this.#keepsTime = keepsTime
    this.#phase = world.enter(UNNAMED, keepsTime)
  }

  get round(): number {
    return this.#world.round
  }

  weight(port: number): number {
    return this.#world.graph.weight[this.#arc(port)]
  }

  random(...item: ReadonlyArray<string | number>): Random {
    return coinsOf(this.#world.key, this.id)(...item)
  }

  send(port: number, kind: Kind, a = 0, b = 0, c = 0, d = 0): void {
    const { wires } = this.#world
    const encoding = wires.encode(kind, a, b, c, d)
    wires.post(this.#arc(port), encoding, a, b, c, d)
    this.#charge(1, encoding.bits)
  }

  sendExcept(except: number, kind: Kind, a = 0, b = 0, c = 0, d = 0): void {
    const { wires } = this.#world
    const encoding = wires.encode(kind, a, b, c, d)
    let sent = 0
    for (let port = 0; port < this.degree; port++) {
      if (port === except) continue
      wires.post(this.#firstArc + port, encoding, a, b, c, d)
      sent++
    }
    this.#charge(sent, encoding.bits)
  }

  phase(name: string): void {
    this.#phase = this.#world.enter(name, this.#keepsTime)
  }

  #arc(port: number): number {
    if (port >>> 0 === port && port < this.degree) return this.#firstArc + port
    throw new ModelViolation(`Node ${this.id} has no port ${port}.`)
  }

  #charge(messages: number, bits: number): void {
    this.#phase.messages += messages
    this.#phase.bits += messages * bits
  }
}

class ComponentRun<Output> {
  /** How many programs have not returned. */
  running: number
  private readonly programs: Array<Steps<Output> | undefined>
  /** For each node: the round that it sleeps until, and the last one in which it ran. */
  private readonly alarm: Float64Array
  private readonly ranAt: Float64Array
  /** The nodes whose alarm is, or once was, set for each round; and those rounds. */
  private readonly sleepers = new Map<number, number[]>()
  private readonly alarmRounds = new MinHeap()

  constructor(
    private readonly world: World,
    private readonly nodes: Range,
    program: (node: Node) => Steps<Output>,
    private readonly outputs: Output[],
  ) {
    const length = nodes.end - nodes.start
    this.running = length
    this.alarm = new Float64Array(length).fill(Infinity)
    this.ranAt = new Float64Array(length).fill(-1)
    this.programs = Array.from({ length }, (_, at) => program(new SimulatedNode(world, nodes.start + at, at === 0)))
    for (let at = 0; at < length; at++) {
      outputs.push(undefined as Output)
      this.setAlarm(at, 0)
    }
  }

  /** Runs the next round in which anything happens. Returns about how many nodes it woke. */
  step(): number {
    const { world, alarmRounds, alarm } = this
    if (world.wires.inFlight) world.round++
    else if (alarmRounds.size > 0) world.round = alarmRounds.minKey
    else throw new ModelViolation(`${this.running} nodes wait for messages that nobody will send.`)
    const { round } = world
    const receivers = world.wires.deliver()
    for (const receiver of receivers) this.resume(receiver - this.nodes.start)
    const sleepers = this.sleepers.get(round) ?? []
    if (this.sleepers.delete(round)) alarmRounds.pop()
    for (const at of sleepers) if (alarm[at] === round && this.ranAt[at] < round) this.resume(at)
    if (this.running === 0 && world.wires.inFlight) throw new ModelViolation("A message was sent after the end.")
    return receivers.length + sleepers.length
  }

  private resume(at: number): void {
    const { world } = this
    const program = this.programs[at]
    if (!program) throw new ModelViolation(`Node ${this.nodes.start + at} got a message after it had finished.`)
    world.wires.open(this.nodes.start + at)
    this.ranAt[at] = world.round
    const step = program.next()
    if (step.done) {
      this.outputs[this.nodes.start + at] = step.value
      this.programs[at] = undefined
      this.alarm[at] = Infinity
      this.running--
    } else if (step.value > world.round && Math.floor(step.value) === step.value) this.setAlarm(at, step.value)
    else throw new ModelViolation(`In round ${world.round} a node can't sleep until round ${step.value}.`)
  }

  private setAlarm(at: number, round: number): void {
    if (this.alarm[at] === round) return
    this.alarm[at] = round
    if (round === Infinity) return
    const sleepers = this.sleepers.get(round)
    if (sleepers) sleepers.push(at)
    else {
      this.sleepers.set(round, [at])
      this.alarmRounds.push(round, 0)
    }
  }
}
