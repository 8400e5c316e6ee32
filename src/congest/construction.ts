import type { Note, Plan } from "../pipeline/stage.js"
import type { Cost } from "./simulator/cost.js"

/** What a simulated algorithm leaves: its cost, and the tables that the nodes built. */
export interface Construction {
  readonly cost: Cost
  /** Facts for the report. */
  readonly notes: Readonly<Record<string, Note>>
  /** Stores what the nodes have learned. It runs on this thread. */
  readonly plan: Plan
}

/** The same for the run that `--distances` adds. */
export interface Sketching {
  readonly cost: Cost
  readonly sketches: NonNullable<Plan["sketches"]>
}
