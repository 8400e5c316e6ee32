/**
 * The CONGEST model as a node's program sees it. Time passes in synchronous rounds. In a round a node reads what its
 * neighbours sent in the round before, computes, and sends at most one message of O(log n) bits on each port.
 *
 * A program is a generator, and runs once at every node. It must keep to its own variables.
 */
import type { Random } from "../../base/random.js"

/** A flag is 0 or 1. A count is at most n: an id, a port, a size. A length is a sum of up to 16n weights. */
export type Field = "flag" | "count" | "length"

/** A kind of message. It costs the bits of its fields, whatever their values, and five to tell its kind. */
export interface Kind {
  readonly name: string
  readonly fields: ReadonlyArray<Field>
}

export const kind = (name: string, ...fields: Field[]): Kind => ({ name, fields })

/** A cursor over this round's messages. What a node leaves unread is lost. */
export interface Inbox {
  /** Moves to the next message; false if there is none. */
  next(): boolean
  readonly kind: Kind
  readonly port: number
  /** Its fields, in order. */
  readonly a: number
  readonly b: number
  readonly c: number
  readonly d: number
}

export interface Node {
  /** n: all nodes, those of other components too. */
  readonly nodeCount: number
  readonly id: number
  readonly degree: number
  /** From 0. */
  readonly round: number
  readonly inbox: Inbox
  weight(port: number): number
  /** The node's own stream of this name. */
  random(...item: ReadonlyArray<string | number>): Random
  send(port: number, kind: Kind, a?: number, b?: number, c?: number, d?: number): void
  /** Sends on every port but `port`, which may be NONE. */
  sendExcept(port: number, kind: Kind, a?: number, b?: number, c?: number, d?: number): void
  /** Names the line of the report that the node's next rounds and messages count toward. */
  phase(name: string): void
}

/** Part of a program. `yield round` sleeps until that round, or until a message arrives. */
export type Steps<Result = void> = Generator<number, Result, void>

/** The round to yield when only a message can give the node something to do. */
export const MESSAGE = Infinity

/** A program broke the model's rules. It is a defect in Hopwise, which no input should cause. */
export class ModelViolation extends Error {
  override readonly name = "ModelViolation"
}
