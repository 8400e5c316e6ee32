/** The stages that write a finished directory's files: the last ones of every plan. */
import { joinChunks, packBundle } from "../tables/codecs/bundle.js"
import type { Legend } from "../tables/legend.js"
import { RecordWriter } from "../tables/record-file.js"
import type { Block } from "./blocks.js"
import { rebuildWriter } from "./rebuild-writer.js"
import { type Context, type Declaration, declared, type Inputs, type OutputsOf, type ShardedStage } from "./stage.js"

interface RecordStage<I extends Inputs> extends Omit<Declaration<I>, "name"> {
  /** The code of the layout that reads these bytes. */
  readonly layout: number
  /** It writes lasting ports itself. In a rebuild, any other stage's tables are wrapped in them. */
  readonly lasting?: true
  /** Runs once in each worker; what it returns writes the nodes of one block, in order. */
  run(context: Context<OutputsOf<I>>): (block: Block, out: RecordWriter) => void
}

const records =
  (kind: "tables" | "sketches") =>
  <I extends Inputs>(stage: RecordStage<I>): ShardedStage<void> => ({
    ...declared({ ...stage, name: kind }),
    writes: kind,
    shards: ({ blocks }) => blocks.count,
    start(context) {
      const write = stage.run(context)
      return (shard) => {
        const block = context.blocks.at(shard)
        const previous = kind === "tables" ? context.previous() : undefined
        const out = previous
          ? rebuildWriter(context, previous, block, stage)
          : new RecordWriter(context.graph, block, stage.layout, context.stretchBound)
        write(block, out)
        return { sections: [], file: out.finish() }
      }
    },
    view: () => undefined,
  })

/** Serializes each node's table and address. */
export const tables = records("tables")

/** Serializes what distance queries need of each node, written to `out.table`. Routers never see it. */
export const sketches = records("sketches")

/** Says which nodes the keys of entries stand for, where tables don't. Only exports read it. */
export const legend = <I extends Inputs>(
  stage: Omit<Declaration<I>, "name"> & { run(context: Context<OutputsOf<I>>): Legend },
): ShardedStage<void> => ({
  ...declared({ ...stage, name: "legend" }),
  writes: "legend",
  shards: () => 1,
  start: (context) => () => ({
    sections: [],
    file: { head: joinChunks(packBundle(stage.run(context))), body: new Uint8Array(0) },
  }),
  view: () => undefined,
})
