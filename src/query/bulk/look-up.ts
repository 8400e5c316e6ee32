import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { Place } from "../../formats/faults.js"
import { speller } from "../../formats/lists/spelling.js"
import { findNode } from "../../graph/names.js"
import type { Store } from "../../tables/store.js"
import type { BulkOptions, BulkSummary } from "./options.js"

/** Finds the nodes that an input names, and keeps count of those that the graph lacks. */
export class LookUp {
  /** Of reading the input. */
  readonly warnings: string[] = []
  private unknown = 0
  private example = ""

  constructor(
    private readonly store: Store,
    private readonly options: BulkOptions,
  ) {}

  /** Gives each name of this list as the graph has it. */
  namesOf(list: unknown): (given: string) => string {
    return speller(this.store.graph.names, list, (doubt) => this.warnings.push(doubt))
  }

  /** -1 for an unknown name, where that is allowed. */
  node(name: string): number {
    return this.options.allowUnknown ? findNode(this.store.graph.names, name) : this.store.node(name)
  }

  /** Counts one row of the input. */
  miss(name: string, place: Place): void {
    if (this.unknown++ === 0) this.example = `${quote(name)} (${typeof place === "number" ? `line ${place}` : place})`
  }

  /** Also reports the warnings, but for those that are `untold`. */
  conclude(untold: ReadonlyArray<string> = []): Pick<BulkSummary, "unknown" | "warnings"> {
    const { unknown } = this
    const missed = `The graph lacks a name in ${counted(unknown, "row")} of the input, first ${this.example}.`
    const warnings = unknown > 0 ? [...this.warnings, missed] : this.warnings
    for (const message of warnings) this.options.onProgress?.({ _tag: "Warning", message })
    return { unknown, warnings: [...warnings, ...untold] }
  }
}
