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

/** Road networks measure about 4, and Internet graphs about 10. */
const LOW_DIMENSION = 6.5
/** Up to this size, even tables that turn out full are built in moments. */
const SMALL_GRAPH = 1000
/** Tables are far too large beyond both of these: entries in all, and times those of the default scheme. */
const MOST_ENTRIES = 5e8
const MOST_TIMES_DEFAULT = 2

interface Request {
  readonly scheme: Scheme
  readonly params: Params
  /** The user asked for it, so it is built whether or not it suits the graph. */
  readonly named: boolean
}

export interface Candidate {
  readonly scheme: string
  /** As resolved for the graph. */
  readonly params: Params
  readonly dir: string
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
  return { scheme, params: checkParams(scheme, Object.fromEntries(pairs)), named: true }
}

/** Every scheme with its defaults, and the default scheme at the next size down. */
const everyScheme = (): Request[] =>
  schemes
    .flatMap(({ id }) => (id === DEFAULT_SCHEME ? [id, `${id}:k=3`] : id))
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
      const params = settle(request, graph, limits.maxStretch ?? Infinity)
      const reason =
        beyondLimits(scheme, params, limits) ?? (request.named ? undefined : unsuited(scheme, params, graph, dimension))
      const dir = folderName(scheme.id, params)
      if (reason) skipped.push({ scheme: scheme.id, params, reason })
      else candidates.set(dir, { scheme: scheme.id, params, dir })
    } catch (error) {
      if (!(error instanceof UsageError)) throw error
      skipped.push(refused({ scheme: scheme.id, params: request.params }, error))
    }
  }
  // Two requests may have been tightened into one.
  const distinct = new Map(skipped.map((each) => [folderName(each.scheme, each.params), each]))
  return { candidates: [...candidates.values()], skipped: [...distinct.values()] }
}

export const refused = ({ scheme, params }: Omit<Candidate, "dir">, { message, remedy }: UsageError): Skipped => ({
  scheme,
  params,
  reason: remedy ? `${message} ${remedy}` : message,
})

/** The parameters for this graph. Defaults that promise too little give way to the nearest that promise enough. */
function settle({ scheme, params, named }: Request, graph: Graph, maxStretch: number): Params {
  const resolve = (given: Params): Params => scheme.resolve?.(given, graph) ?? given
  const usual = resolve(params)
  if (named || scheme.stretch(usual) <= maxStretch) return usual
  for (const [key, parameter] of Object.entries(scheme.parameters)) {
    const values: number[] = []
    if (parameter.type === "integer")
      for (let less = Number(params[key]) - 1; less >= parameter.min; less--) values.push(less)
    // A promise of 1 + ε.
    const slack = Number((maxStretch - 1).toPrecision(12))
    if (parameter.type === "number" && slack > parameter.above && slack <= parameter.max) values.push(slack)
    for (const value of values) {
      const tighter = resolve({ ...params, [key]: value })
      if (keeps(scheme.stretch(tighter), maxStretch)) return tighter
    }
  }
  return usual
}

/** 1 + ε is a rounded number. */
export const keeps = (promise: number, maxStretch: number): boolean => promise <= maxStretch * (1 + 1e-12)

function beyondLimits(scheme: Scheme, params: Params, { maxStretch, nameIndependent }: Limits): string | undefined {
  if (nameIndependent && scheme.addressing !== "name") return "Senders need a label from the build, not only a name."
  const promise = scheme.stretch(params)
  return keeps(promise, maxStretch ?? Infinity) ? undefined : `It promises stretch ${promise}, more than ${maxStretch}.`
}

function unsuited(scheme: Scheme, params: Params, graph: Graph, dimension: number): string | undefined {
  const nodes = componentNodes(graph, 0).end
  if (nodes <= SMALL_GRAPH) return undefined
  if (scheme.lowDimensionOnly && dimension > LOW_DIMENSION) {
    return `It is for networks of low doubling dimension, such as roads; this one's is about ${dimension}.`
  }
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
