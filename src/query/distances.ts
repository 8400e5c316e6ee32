/** Distance queries by node name, answered from the sketches that `--distances` stores. */
import { BoundedCache } from "../base/cache.js"
import { quote, UsageError } from "../base/errors.js"
import { toUserUnits } from "../graph/graph.js"
import { findScheme, schemes } from "../schemes/registry.js"
import type { Oracle } from "../schemes/scheme.js"
import { malformed } from "../tables/codecs/bytes.js"
import type { Store } from "../tables/store.js"

const CACHE_BYTES = 128 << 20
/** What an open sketch takes besides its numbers. */
const SKETCH_OVERHEAD = 700

export class Distances {
  private readonly oracle: Oracle
  /** By name, so that a query between known nodes costs two look-ups. */
  private readonly sketches = new BoundedCache<string, unknown>(CACHE_BYTES)

  constructor(private readonly store: Store) {
    const { scheme, params, distances: stored } = store.manifest
    const offered = findScheme(scheme).distances
    if (!stored || !offered) {
      const able = schemes.filter((each) => each.distances).map((each) => each.id)
      const other = offered ? "" : ` and --scheme ${able.join(" or ")}`
      throw new UsageError({
        message: `The build in ${quote(store.dir, 400)} stored no distances.`,
        remedy: `Build with --distances${other}, into another directory or with --force.`,
      })
    }
    this.oracle = offered.oracle(params, store.graph.directed ?? false)
  }

  /** In the user's units; null if no path exists. */
  between(from: string, to: string): number | null {
    const estimate = this.oracle.estimate(this.sketch(from), this.sketch(to))
    if (!(estimate >= 0)) throw malformed("two sketches give no distance")
    return estimate === Infinity ? null : toUserUnits(this.store.graph, estimate)
  }

  private sketch(name: string): unknown {
    const known = this.sketches.get(name)
    if (known !== undefined) return known
    const record = this.store.sketches.node(this.store.node(name))
    return this.sketches.add(name, this.oracle.open(record), record.own.length + SKETCH_OVERHEAD)
  }
}
