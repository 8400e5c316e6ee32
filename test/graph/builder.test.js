import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { randomBelow, randomStream, shuffle } from "#base/random.js"
import { graphFromEdges, graphFromGraphology } from "#formats/from-memory.js"
import { ArcSorter } from "#graph/arc-sorter.js"
import { components, neighbor, toUserUnits } from "#graph/graph.js"
import { findNode, nameOf } from "#graph/names.js"
import { toGraphology } from "#graph/to-graphology.js"
import { edgesOf, namesOf } from "../formats/files.js"

const name = fc.oneof(
  fc.nat(40).map(String),
  fc.constantFrom("007", "134217728", "18446744073709551616", "__proto__", "é", "😀", "x".repeat(300)),
  fc.string({ minLength: 1, maxLength: 3 }),
)
const weight = fc.integer({ min: 1, max: 5000 }).map((hundredths) => hundredths / 100)
const edgeLists = fc.array(fc.tuple(name, name, weight), { minLength: 1, maxLength: 120, size: "max" })
const forAllEdges = (check) => fc.assert(fc.property(edgeLists, check), { seed: 1, numRuns: 25 })

describe("a graph", () => {
  test("has the lightest edge of each pair, and every name", () => {
    forAllEdges((edges) => {
      const lightest = new Map()
      for (const [u, v, w] of edges) {
        const pair = [u, v].sort().join("-")
        if (u !== v) lightest.set(pair, Math.min(w, lightest.get(pair) ?? w))
      }
      const loaded = graphFromEdges(edges)
      expect(edgesOf(loaded)).toBe(
        [...lightest]
          .map(([pair, w]) => `${pair}:${w}`)
          .sort()
          .join(" "),
      )
      const names = new Set(edges.flatMap((edge) => edge.slice(0, 2)))
      expect(loaded.graph.nodeCount).toBe(names.size)
      for (const each of names) expect(nameOf(loaded.graph.names, findNode(loaded.graph.names, each))).toBe(each)
    })
  })

  test("has ascending ports, reverse ports, and its components in ranges, the largest first", () => {
    forAllEdges((edges) => {
      const { graph } = graphFromEdges(edges)
      const ranges = [...components(graph)]
      const sizes = ranges.map(({ start, end }) => end - start)
      expect(sizes).toEqual(sizes.toSorted((a, b) => b - a))
      for (const { start, end } of ranges) {
        for (let node = start; node < end; node++) {
          for (let arc = graph.firstArc[node], previous = start - 1; arc < graph.firstArc[node + 1]; arc++) {
            const other = graph.head[arc]
            expect(other > previous && other < end && neighbor(graph, other, graph.reversePort[arc]) === node).toBe(
              true,
            )
            previous = other
          }
        }
      }
    })
  })

  test("is the same arrays in any order of its edges, and through graphology", () => {
    forAllEdges((edges) => {
      const { graph } = graphFromEdges(edges)
      const flipped = shuffle(
        edges.map(([u, v, w]) => [v, u, w]),
        randomStream("order"),
      )
      expect(graphFromEdges(flipped).graph).toEqual(graph)
      if (findNode(graph.names, "__proto__") >= 0) expect(() => toGraphology(graph)).toThrow("__proto__")
      else expect(graphFromGraphology(toGraphology(graph)).graph).toEqual(graph)
    })
  })

  test("takes numbers and bigints as names, and keeps lone nodes", () => {
    const loaded = graphFromEdges(
      [
        [7, "7"],
        [2n ** 64n, -1],
      ],
      { nodes: ["lone"] },
    )
    expect(namesOf(loaded)).toEqual(["7", "-1", "lone", "18446744073709551616"])
    expect(loaded).toMatchObject({ weighted: false, warnings: ["Dropped 1 self loop."] })
  })

  test("sorts numbers alike on both sides of the largest that is its own key", () => {
    expect(
      namesOf(
        graphFromEdges([
          ["134217728", 134217727],
          [134217728, "99"],
        ]),
      ),
    ).toEqual(["99", "134217727", "134217728"])
  })

  test("counts what it merges", () => {
    const arcs = [
      ["a", "b", 1],
      ["a", "b", 2],
      ["b", "a", 3],
      ["b", "c", 1],
      ["c", "c", 1],
    ]
    const Graphology = toGraphology(graphFromEdges(arcs).graph).constructor
    const directed = new Graphology({ type: "directed", multi: true })
    for (const [source, target, cost] of arcs) directed.mergeEdge(source, target, { cost })
    const counts = { weight: "cost", records: 5, loops: 1, parallelEdges: 1, unequalArcs: 1, oneWayArcs: 1 }
    expect(graphFromGraphology(directed).detected).toMatchObject(counts)
  })

  test.each([
    [[], "no nodes"],
    [
      [
        ["a", "b"],
        ["b", "c", -1],
      ],
      "edge 2",
    ],
    [[["a", "b", Number.NaN]], "not a number"],
    [[["a"]], "edge 1"],
    [["ab"], "edge 1"],
    [[[2 ** 60, 1]], "exact"],
    [[["\ud800", 1]], "Unicode"],
  ])("is refused for %j", (edges, said) => {
    expect(() => graphFromEdges(edges)).toThrow(said)
  })
})

describe("weights", () => {
  const path = (weights) => graphFromEdges(weights.map((weight, at) => [at, at + 1, weight]))
  const scaled = ({ graph }) => [...new Set(graph.weight)].sort((a, b) => a - b)

  test.each([
    [[0.1, 0.2, 0.3], 1, [1, 2, 3]],
    [[100, 2500], -2, [1, 25]],
    [[1e-30, 2.5e-30], 31, [10, 25]],
    [[1e300, 1.7e308], -300, [1, 1.7e8]],
    [[1.005, 1234567.125], 3, [1005, 1234567125]],
    [[0, 2], 3, [1, 2000]],
    [[0, 50_000], -1, [1, 5000]],
    [[0, 0], 2, [1]],
  ])("%j are whole at %i decimals", (weights, decimals, expected) => {
    const loaded = path(weights)
    expect([loaded.graph.decimals, scaled(loaded), loaded.detected.roundedWeights]).toEqual([decimals, expected, 0])
    expect(loaded.warnings).toEqual([])
  })

  test("are rounded only as far as exact sums need, with a warning", () => {
    const loaded = path([Math.PI, Math.E, 1 / 3])
    expect(loaded.graph.decimals).toBe(14)
    expect(loaded.warnings).toEqual([expect.stringMatching(/Rounded 3 weights to a multiple of 1e-14.*%/)])
  })

  test.each([
    [[4.5, 2.25, 90, 1e20], /10{20} of the link "3"–"4", the 2.25 of the link "1"–"2" would become 100000,/],
    [[7, 2 ** 63], /the 7 of the link "0"–"1"/],
    [[1e20, 1e20, 3e20, 5, 1e20], /the 5 of the link "3"–"4"/],
    [[3e-9, 5e-9, 4e-9, 1e9], /the 3e-9 of/],
    [[0, 1.25, 3, 1e15], /the 1.25 of/],
    [Array.from({ length: 60 }, (_, at) => 2 ** -at), /routes would change/],
  ])("%j are refused, since rounding would change routes", (weights, said) => {
    expect(() => path(weights)).toThrow(said)
  })

  test("in a directed graph are refused with the arcs named", () => {
    const arcs = [
      ["z", "y", 1.5],
      ["y", "x", 1e30],
      ["x", "z", 2],
    ]
    expect(() => graphFromEdges(arcs, { directed: true })).toThrow(/arc "y"→"x", the 1.5 of the arc "z"→"y"/)
  })

  test("that floating point left of a zero are rounded up, with a warning", () => {
    const { warnings } = path([2.2e-16, 1.1e-16, 4.4e-16, 12.5, 80, 31, 9])
    expect(warnings).toEqual([expect.stringMatching(/^Rounded 3 weights/)])
  })

  test("keep their zeros beside weights that use every digit", () => {
    const { graph } = path([0, Math.PI, 0, Math.E])
    expect([...graph.weight].map((weight) => toUserUnits(graph, weight)).filter((own) => own === 0)).toHaveLength(4)
  })

  test("raise their zeros, and say so, where no digit is left", () => {
    const { graph, warnings } = path([0, 1, 1e14 + 1])
    expect([graph.grain, warnings]).toEqual([undefined, [expect.stringMatching(/^Raised 1 zero weight to 0.1,/)]])
  })

  test("that are infinite close their links, and leave the same graph as no link", () => {
    const open = [
      ["a", "b", 2],
      ["b", "c", 3],
      ["c", "a", 4],
    ]
    for (const directed of [false, true]) {
      const closed = graphFromEdges([...open, ["a", "d", Infinity], ["b", "a", Infinity]], { directed })
      expect(closed.graph).toEqual(graphFromEdges(open, { directed, nodes: ["d"] }).graph)
      expect(closed.warnings.join()).toMatch(/Left out 1 closed link/)
    }
  })

  test("of any size leave room for eight path lengths", () => {
    const anyWeights = fc.array(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), { minLength: 1 })
    const check = (weights) => {
      let weight
      try {
        weight = path(weights).graph.weight
      } catch (error) {
        const positive = weights.filter((each) => each > 0)
        return /too many digits/.test(error.message) && Math.max(...positive) > 1e9 * Math.min(...positive)
      }
      return weight.every((w) => Number.isInteger(w) && w > 0) && 4 * weight.reduce((sum, w) => sum + w) <= 2 ** 53
    }
    fc.assert(fc.property(anyWeights, check), { seed: 1, numRuns: 300 })
  })
})

test("sorting arcs in blocks, as for large graphs, gives what sorting them directly gives", () => {
  const nodeCount = 5000
  const random = randomStream("blocks")
  const tails = Array.from({ length: 20_000 }, () => randomBelow(random, nodeCount))
  const firstArc = new Uint32Array(nodeCount + 1)
  for (const tail of tails) firstArc[tail + 1]++
  for (let node = 0; node < nodeCount; node++) firstArc[node + 1] += firstArc[node]
  const expected = [...tails.keys()].sort((a, b) => tails[a] - tails[b]).join()
  for (const mostArcs of [tails.length, 2 ** 22]) {
    const sorter = new ArcSorter(nodeCount, mostArcs)
    sorter.start({ firstArc, head: new Uint32Array(tails.length), weight: new Float64Array(tails.length) })
    for (const [arc, tail] of tails.entries()) sorter.add(tail, arc, arc)
    const { head, weight } = sorter.finish()
    expect([head.join(), weight.join()]).toEqual([expected, expected])
  }
})
