/** Landmarks as the user asks for them: so many, or these among them. */
import { append, type Range } from "../../base/arrays.js"
import { counted, number } from "../../base/format.js"
import { componentCount, componentOf, components, type Graph } from "../../graph/graph.js"
import { type Landmarks, landmarksOf } from "../../metric/search/landmarks.js"
import { job, type Stage } from "../../pipeline/stage.js"
import { LandmarkChooser } from "../parts/landmarks/choose.js"

interface Wishes {
  /** Over all components, the required ones included. */
  readonly count: number | undefined
  readonly required: ReadonlyArray<number>
}

/** By component: its required nodes. */
function requiredIn(graph: Graph, { required }: Wishes): number[][] {
  const lists = new Map<number, number[]>()
  for (const node of required) append(lists, componentOf(graph, node), node)
  return Array.from({ length: componentCount(graph) }, (_, component) => lists.get(component) ?? [])
}

/** Each component has its required nodes, or one. The rest of `count` is shared out by the nodes that are left. */
function shares(all: Range[], given: number[][], count: number): number[] {
  const least = given.map((nodes) => Math.max(1, nodes.length))
  let left = Math.max(0, count - least.reduce((a, b) => a + b))
  let room = (all.at(-1) as Range).end - least.reduce((a, b) => a + b)
  return all.map(({ start, end }, component) => {
    const own = end - start - least[component]
    const more = Math.min(own, Math.ceil((left * own) / Math.max(1, room)))
    left -= more
    room -= own
    return least[component] + more
  })
}

export const steeredLandmarks = (wishes: Wishes): Stage<Landmarks> =>
  job({
    name: "landmarks",
    version: 1,
    inputs: {},
    run({ graph, random }) {
      const chooser = new LandmarkChooser(graph, random())
      const [all, given] = [[...components(graph)], requiredIn(graph, wishes)]
      const counts = wishes.count === undefined ? undefined : shares(all, given, wishes.count)
      const chosen = all.flatMap((nodes, at) =>
        counts ? chooser.chooseSoMany(nodes, counts[at], given[at]) : [...given[at], ...chooser.choose(nodes)],
      )
      return landmarksOf(graph, new Set(chosen))
    },
  })

/** The same landmarks, with a warning if they are not as many as were asked for. */
export const explainCount = (
  landmarks: Stage<Landmarks>,
  wishes: Wishes & { readonly count: number },
): Stage<Landmarks> =>
  job({
    name: "landmark count",
    version: 1,
    inputs: { landmarks },
    run({ graph, inputs, warn }) {
      const { count } = wishes
      const found = inputs.landmarks.node.length
      const least = requiredIn(graph, wishes).reduce((sum, nodes) => sum + Math.max(1, nodes.length), 0)
      const reasons = [
        found < count && "the graph has no more nodes",
        least > count &&
          `every component needs one${wishes.required.length > 0 ? ", and those of --landmarks count too" : ""}`,
        found > Math.max(count, least) &&
          `the bound on clusters, 4√n members, added ${number(found - Math.max(count, least))} more`,
      ].filter(Boolean)
      if (found !== count)
        warn(`The build has ${counted(found, "landmark")}, not ${number(count)}: ${reasons.join("; ")}.`)
      return inputs.landmarks
    },
  })
