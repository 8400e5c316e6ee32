/** Distance queries, answered from the sketches that `--distances` stores, or else from tables that give estimates. */
import { quote, UsageError } from "../base/errors.js"
import { toUserUnits } from "../graph/graph.js"
import { findScheme, schemes } from "../schemes/registry.js"
import type { Oracle } from "../schemes/scheme.js"
import { malformed } from "../tables/codecs/bytes.js"
import type { Store } from "../tables/store.js"
import type { HeadedFile } from "../tables/stored-file.js"

const CACHE_BYTES = 256 << 20
const ROOM_BYTES = 1 << 18
/** What an open sketch takes besides its numbers. */
const SKETCH_OVERHEAD = 700

/** An oracle with the records that it reads. A node's table and address may stand for its sketch. */
interface StoredOracle extends Pick<Oracle, "estimate"> {
  readonly files: ReadonlyArray<HeadedFile>
  /** A record that fits in `room` is read into it. */
  open(node: number, room?: Uint8Array): unknown
}

export function oracleOf(store: Store): StoredOracle {
  const { dir, manifest, graph } = store
  const offered = findScheme(manifest.scheme).distances
  if (manifest.distances && offered) {
    const oracle = offered.oracle(manifest.params, graph.directed ?? false)
    return {
      files: manifest.sketches,
      open: (node, room) => oracle.open(store.sketches.node(node, room)),
      estimate: (from, to) => oracle.estimate(from, to),
    }
  }
  if (offered?.fromTables) {
    const { oracle } = offered.fromTables
    return {
      files: manifest.tables,
      open(node, room) {
        const record = store.tables.node(node, room)
        return oracle.open({ table: store.table(node, record), address: store.address(node, record) })
      },
      estimate: (from, to) => oracle.estimate(from, to),
    }
  }
  const able = schemes.filter((each) => each.distances).map((each) => each.id)
  const other = offered ? "" : ` and --scheme ${able.join(" or ")}`
  throw new UsageError({
    message: `The build in ${quote(dir, 400)} stored no distances.`,
    remedy: `Build with --distances${other}, into another directory or with --force.`,
  })
}

export class Distances {
  private readonly oracle: StoredOracle
  /** A sketch for each end of a query. */
  private readonly sketch: (node: number, end: 0 | 1) => unknown

  /** Sketches that would outgrow the cache are read for each query: keeping them costs more than a rare hit saves. */
  constructor(
    private readonly store: Store,
    cacheBytes = CACHE_BYTES,
  ) {
    this.oracle = oracleOf(store)
    const { nodes } = store.manifest
    const { files, open } = this.oracle
    if (files.reduce((total, { bytes }) => total + bytes, nodes * SKETCH_OVERHEAD) <= cacheBytes) {
      const known = new Array<unknown>(nodes).fill(undefined)
      this.sketch = (node) => (known[node] ??= open(node))
    } else {
      const rooms = [new Uint8Array(ROOM_BYTES), new Uint8Array(ROOM_BYTES)]
      this.sketch = (node, end) => open(node, rooms[end])
    }
  }

  /** In the user's units; null if no path exists. */
  between(source: number, target: number): number | null {
    const estimate = this.oracle.estimate(this.sketch(source, 0), this.sketch(target, 1))
    if (!(estimate >= 0)) throw malformed("two sketches give no distance")
    return estimate === Infinity ? null : toUserUnits(this.store.graph, estimate)
  }
}
