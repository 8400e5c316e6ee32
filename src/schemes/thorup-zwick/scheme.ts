import { courseBytes, levelEntries } from "../parts/levels/bound.js"
import { MOST_LEVELS } from "../parts/levels/course.js"
import type { Scheme } from "../scheme.js"
import { levelOracle } from "./oracle.js"

export const thorupZwick: Scheme<{ k: number; landmarks?: number }, "thorup-zwick"> = {
  id: "thorup-zwick",
  summary: "The default: small tables and short routes on any network.",
  promise: "4k−5; 2k−1 after a handshake",
  tableSize: "Õ(n^(1/k))",
  addressing: "label",
  dial: "k",
  parameters: {
    k: {
      type: "integer",
      about: "Levels: more give smaller tables and longer routes.",
      default: 2,
      min: 2,
      max: MOST_LEVELS,
    },
    landmarks: {
      type: "integer",
      about: "How many landmarks, with k=2: more give shorter routes (default: what suits the graph).",
      min: 1,
      max: 2 ** 31,
    },
  },
  stretch: ({ k }) => 4 * k - 5,
  handshakeStretch: ({ k }) => 2 * k - 1,
  expectedEntries: (nodeCount, { k, landmarks = 0 }) => Math.min(nodeCount, landmarks) + k * nodeCount ** (1 / k),
  hasLightEntries: ({ k }) => k === 2,
  sizeBound: ({ k, landmarks = 0 }, graph) =>
    k === 2
      ? {
          entries: landmarks + (6 + Math.log(graph.nodes)) * Math.sqrt(graph.nodes),
          headerBytes: 3 * graph.numberBytes,
        }
      : { entries: levelEntries(k, graph), headerBytes: courseBytes(k, graph) },
  directed: { k: 2 },
  lasting: { k: 2 },
  steered: { k: 2 },
  plan: async ({ k, landmarks }, options) =>
    options.directed
      ? (await import("./directed.js")).plan({ ...options, landmarks })
      : (await import("./plan.js")).plan(k, { ...options, landmarks }),
  distances: { factor: ({ k }) => 2 * k - 1, oracle: ({ k }, directed) => levelOracle(k, directed) },
}
