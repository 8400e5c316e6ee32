/** Distance queries, answered from the sketches that `--distances` stores. */
import { NodeCache } from "../base/cache.js"
import { quote, UsageError } from "../base/errors.js"
import { toUserUnits } from "../graph/graph.js"
import { findScheme, schemes } from "../schemes/registry.js"
import type { Oracle } from "../schemes/scheme.js"
import { malformed } from "../tables/codecs/bytes.js"
import type { Store } from "../tables/store.js"

const CACHE_BYTES = 128 << 20
/** What an open sketch takes besides its numbers. */
const SKETCH_OVERHEAD = 700

export function oracleOf({ dir, manifest, graph }: Store): Oracle {
  const offered = findScheme(manifest.scheme).distances
  if (manifest.distances && offered) return offered.oracle(manifest.params, graph.directed ?? false)
  const able = schemes.filter((each) => each.distances).map((each) => each.id)
  const other = offered ? "" : ` and --scheme ${able.join(" or ")}`
  throw new UsageError({
    message: `The build in ${quote(dir, 400)} stored no distances.`,
    remedy: `Build with --distances${other}, into another directory or with --force.`,
  })
}

export class Distances {
  private readonly oracle: Oracle
  private readonly sketches: NodeCache<unknown>

  constructor(
    private readonly store: Store,
    cacheBytes = CACHE_BYTES,
  ) {
    this.oracle = oracleOf(store)
    this.sketches = new NodeCache(
      store.graph.nodeCount,
      cacheBytes,
      (node) => this.oracle.open(store.sketches.node(node)),
      (node) => store.sketches.fact("tableBytes", node) + SKETCH_OVERHEAD,
    )
  }

  /** In the user's units; null if no path exists. */
  between(source: number, target: number): number | null {
    const estimate = this.oracle.estimate(this.sketches.get(source), this.sketches.get(target))
    if (!(estimate >= 0)) throw malformed("two sketches give no distance")
    return estimate === Infinity ? null : toUserUnits(this.store.graph, estimate)
  }
}
