/** The entry of a thread that verifies. */
import type { Range } from "../../base/arrays.js"
import { randomStream } from "../../base/random.js"
import { Store, type StoreHandle } from "../../tables/store.js"
import { checkStored, type StoredFile } from "../../tables/stored-file.js"
import { type Reply, reply } from "../../workers/reply.js"
import { Network } from "../network.js"
import { emptyTally, type Tally } from "./tally.js"
import { Trials } from "./trials.js"

export type Check =
  | { readonly _tag: "Files"; readonly dir: string; readonly files: ReadonlyArray<StoredFile> }
  | { readonly _tag: "AllPairs"; readonly store: StoreHandle; readonly targets: Range }
  | {
      readonly _tag: "Sample"
      readonly store: StoreHandle
      readonly seed: string
      readonly index: number
      readonly pairs: number
    }

/** A thread serves one verification, so one store. */
let trials: Trials | undefined

function run(check: Check): Tally {
  const tally = emptyTally()
  if (check._tag === "Files") {
    for (const file of check.files) checkStored(check.dir, file)
    return tally
  }
  trials ??= new Trials(new Network(new Store(check.store)))
  if (check._tag === "Sample") trials.fromSample(randomStream(check.seed, "verify", check.index), check.pairs, tally)
  else for (let target = check.targets.start; target < check.targets.end; target++) trials.fromAll(target, tally)
  return tally
}

export default (check: Check): Promise<Reply<Tally>> => reply(() => run(check))
