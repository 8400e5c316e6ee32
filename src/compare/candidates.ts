/** Which schemes a comparison builds, and why it leaves out the others. */

import { quote, UsageError } from "../base/errors.js"
import { sha256 } from "../base/files.js"
import { number } from "../base/format.js"
import { checkParams } from "../builder/params.js"
import { componentNodes, type Graph } from "../graph/graph.js"
import type { Params } from "../pipeline/task.js"
import { DEFAULT_SCHEME, findScheme, schemes, takesDirected } from "../schemes/registry.js"
import type { Scheme } from "../schemes/scheme.js"
import type { Limits, Skipped } from "./comparison.js"
import { hasLimits, keeps } from "./limits.js"

/** Road networks measure about 4, and Internet graphs about 10. */
const LOW_DIMENSION = 6.5
/** Up to this size, even tables that turn out full are built in moments. */
const SMALL_GRAPH = 1000
/** Tables are far too large beyond both of these: entries in all, and times those of the default scheme. */
const MOST_ENTRIES = 5e8
const MOST_TIMES_DEFAULT = 2
/** Nodes and edges, times a search from every node. A road network of 100,000 nodes has about this many. */
const MOST_SEARCH_STEPS = 2.5e10
/** How much slower a step is without the sweep. */
const PLAIN_SEARCH = 10

export interface Request {
  readonly scheme: Scheme
  readonly params: Params
  /** The parameters that were spelt out, which no search changes. */
  readonly given: ReadonlyArray<string>
  /** The user asked for it, so it is built whether or not it suits the graph and the limits. */
  readonly named: boolean
}

export interface Candidate {
  readonly scheme: string
  /** As resolved for the graph. */
  readonly params: Params
  readonly dir: string
  readonly request: Request
}

/** Throws if the scheme refuses these parameters for the graph. */
export function candidateFor(request: Request, given: Params, graph: Graph): Candidate {
  const { scheme } = request
  const params = scheme.resolve?.(given, graph) ?? given
  return { scheme: scheme.id, params, dir: folderName(scheme.id, params), request }
}

/** Reads "thorup-zwick" or "slack-storage:epsilon=0.5,delta=0.1". */
export function parseRequest(text: string): Request {
  const [id, settings = ""] = text.split(/:(.*)/s, 2)
  const pairs = settings === "" ? [] : settings.split(/,(?=\w+=)/).map((pair) => pair.split(/=(.*)/s, 2))
  if (pairs.some((pair) => pair.length < 2)) {
    throw new UsageError({
      message: `Can't read the parameters in ${quote(text)}.`,
      remedy: "Write them as in thorup-zwick:k=3, with commas between them.",
    })
  }
  const scheme = findScheme(id)
  return {
    scheme,
    params: checkParams(scheme, Object.fromEntries(pairs)),
    given: pairs.map(([key]) => key),
    named: true,
  }
}

/** The schemes that are also built at the next size down, which is quick and shows how they trade. */
const SMALLER: Readonly<Record<string, string>> = { [DEFAULT_SCHEME]: "k=3", "net-tree": "epsilon=1" }

const everyScheme = (): Request[] =>
  schemes
    .flatMap(({ id }) => (id in SMALLER ? [id, `${id}:${SMALLER[id]}`] : id))
    .map((text) => ({ ...parseRequest(text), named: false }))

export function chooseCandidates(
  named: ReadonlyArray<Request>,
  graph: Graph,
  dimension: number,
  limits: Limits,
): { candidates: Candidate[]; skipped: Skipped[] } {
  const candidates = new Map<string, Candidate>()
  const skipped: Skipped[] = []
  for (const request of named.length > 0 ? named : everyScheme()) {
    const { scheme } = request
    if (graph.directed && !takesDirected(scheme, request.params)) {
      skipped.push({ scheme: scheme.id, params: request.params, reason: "It needs two-way links." })
      continue
    }
    try {
      const candidate = settle(request, graph, limits.maxStretch ?? Infinity)
      const { params, dir } = candidate
      // Where nothing else promises enough, a scheme is worth trying on a graph that it is not meant for.
      const isLastResort =
        hasLimits(limits) && isAffordable(graph, PLAIN_SEARCH) && ![...candidates.values()].some(isCompact)
      const reason = request.named
        ? undefined
        : (beyondLimits(scheme, params, limits) ?? unsuited(scheme, params, graph, dimension, isLastResort))
      if (reason) skipped.push({ scheme: scheme.id, params, reason })
      else if (!candidates.has(dir)) candidates.set(dir, candidate)
    } catch (error) {
      if (!(error instanceof UsageError)) throw error
      skipped.push(refused({ scheme: scheme.id, params: request.params }, error))
    }
  }
  // Two requests may have been tightened into one.
  const distinct = new Map(skipped.map((each) => [folderName(each.scheme, each.params), each]))
  for (const dir of candidates.keys()) distinct.delete(dir)
  return { candidates: [...candidates.values()], skipped: [...distinct.values()] }
}

export const refused = (
  { scheme, params }: Pick<Candidate, "scheme" | "params">,
  { message, remedy }: UsageError,
): Skipped => ({
  scheme,
  params,
  reason: remedy ? `${message} ${remedy}` : message,
})

/** The parameters for this graph. Defaults that promise too little give way to the nearest that promise enough. */
function settle(request: Request, graph: Graph, maxStretch: number): Candidate {
  const { scheme, params, named } = request
  const usual = candidateFor(request, params, graph)
  if (named || scheme.stretch(usual.params) <= maxStretch) return usual
  for (const [key, parameter] of Object.entries(scheme.parameters)) {
    const values: number[] = []
    if (parameter.type === "integer")
      for (let less = Number(params[key]) - 1; less >= parameter.min; less--) values.push(less)
    // A promise of 1 + ε.
    const slack = Number((maxStretch - 1).toPrecision(12))
    if (parameter.type === "number" && slack > parameter.above && slack <= parameter.max) values.push(slack)
    for (const value of values) {
      const tighter = candidateFor(request, { ...params, [key]: value }, graph)
      if (keeps(scheme.stretch(tighter.params), maxStretch)) return tighter
    }
  }
  return usual
}

function beyondLimits(scheme: Scheme, params: Params, { maxStretch, nameIndependent }: Limits): string | undefined {
  if (nameIndependent && scheme.addressing !== "name") return "Senders need a label from the build, not only a name."
  const promise = scheme.stretch(params)
  return keeps(promise, maxStretch ?? Infinity) ? undefined : `It promises stretch ${promise}, more than ${maxStretch}.`
}

const isAffordable = ({ componentStart, nodeCount, edgeCount }: Graph, slowness = 1): boolean =>
  slowness * componentStart[1] * (nodeCount + edgeCount) <= MOST_SEARCH_STEPS

const isCompact = ({ request: { scheme }, params }: Candidate): boolean => !scheme.rooted && scheme.stretch(params) > 1

function unsuited(
  scheme: Scheme,
  params: Params,
  graph: Graph,
  dimension: number,
  isLastResort: boolean,
): string | undefined {
  const nodes = componentNodes(graph, 0).end
  if (nodes <= SMALL_GRAPH) return undefined
  if (scheme.suits && scheme.suits !== (dimension > LOW_DIMENSION ? "high" : "low") && !isLastResort) {
    const example = scheme.suits === "low" ? "roads" : "the Internet"
    return `It is for networks of ${scheme.suits} doubling dimension, such as ${example}; this one's is about ${dimension}.`
  }
  if (scheme.quadratic && !isAffordable(graph))
    return "It searches from every node, which would take minutes. Name it to build it."
  const standard = parseRequest(DEFAULT_SCHEME)
  const entries = scheme.expectedEntries(nodes, params)
  const most = Math.max(
    MOST_ENTRIES / nodes,
    MOST_TIMES_DEFAULT * standard.scheme.expectedEntries(nodes, standard.params),
  )
  if (entries <= most) return undefined
  return `Its tables would be far too large: about ${number(Number(entries.toPrecision(2)))} entries a node.`
}

/** "thorup-zwick-k=2". A parameter that is the user's text appears as a digest. */
function folderName(scheme: string, params: Params): string {
  const safe = (text: string): string => (/^[a-z\d.-]{1,24}$/.test(text) ? text : sha256([text]).slice(0, 8))
  return [scheme, ...Object.entries(params).map(([key, value]) => `${key}=${safe(String(value))}`)].join("-")
}
