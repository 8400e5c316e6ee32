import { expect, test } from "vitest"
import { Vicinity } from "#metric/search/vicinity.js"
import { openStore } from "#query/tables.js"
import { layoutOf } from "#schemes/routers.js"
import { buildInline } from "../support/builds.js"
import { randomGraph } from "../support/graphs.js"

test.each([undefined, 50])(
  "every vicinity has a landmark, and no cluster passes n^(2/3) (weights %s)",
  async (most) => {
    const graph = randomGraph(process.env.HOPWISE_TEST_SEED, 1000, 300, most)
    const store = openStore((await buildInline(graph, { scheme: "cowen" })).dir)
    const landmarks = new Set(store.legend().landmark.node)
    const vicinity = new Vicinity(graph)
    const faulty = graph.names.sorted.filter((node) => {
      const table = store.table(node)
      const cluster = [...layoutOf(table).entries(table)].filter(({ kind }) => kind === "cluster")
      const members = vicinity.run(node, 10).nodes()
      return cluster.length > 100 || !members.some((member) => landmarks.has(member))
    })
    store.close()
    expect([...faulty]).toEqual([])
    expect(landmarks.size).toBeLessThan(400)
  },
)
