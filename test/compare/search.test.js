// The search against made-up schemes, whose sizes and stretch follow simple laws.
import { expect, test } from "vitest"
import { parseRequest } from "#compare/candidates.js"
import { recommend } from "#compare/judge.js"
import { search } from "#compare/search.js"

const laws = {
  "net-tree": ({ epsilon }) => ({ bytes: 50 / Math.sqrt(epsilon), mean: 1 + epsilon / 20 }),
  "thorup-zwick": ({ k, landmarks = 100 }) =>
    k > 2
      ? { bytes: 60 + 10 * Math.abs(k - 4), mean: 1 + k / 20 }
      : { bytes: landmarks / 4 + 10_000 / landmarks, mean: 1 + 4 / landmarks },
}

/** The parameters that are recommended, and how many builds that took. */
function run(text, given, rivals = []) {
  const request = parseRequest(text)
  const limits = { maxStretch: null, maxTableBytes: null, nameIndependent: false, ...given }
  const results = []
  const build = (params) => {
    const { bytes, mean } = laws[request.scheme.id](params)
    const sizes = { bytes: { mean: bytes, max: bytes }, entries: { max: bytes }, landmarks: params.landmarks ?? 100 }
    results.push({
      params,
      ...sizes,
      stretch: { mean },
      stretchBound: request.scheme.stretch(params),
      ok: true,
      allSources: true,
    })
    return results.at(-1)
  }
  const best = () => recommend([...rivals, ...results], limits)
  const steps = search({ request, limits, promise: request.scheme.stretch, best }, build(request.params))
  for (let step = steps.next(); !step.done; ) step = steps.next(build(step.value))
  return [best()?.params, results.length]
}

test.each([
  ["net-tree", { maxTableBytes: 50 }, { epsilon: 1 }, 4],
  ["net-tree", { maxEntries: 160 }, { epsilon: 0.1 }, 4],
  ["net-tree", { maxStretch: 1.13 }, { epsilon: 0.13 }, 2],
  ["net-tree", { maxStretch: 3 }, { epsilon: 2 }, 2],
  ["net-tree", { maxMeanStretch: 1.051 }, { epsilon: 1 }, 4],
  ["net-tree", { maxMeanStretch: 1.01, maxTableBytes: 60 }, undefined, 1],
  ["net-tree", { maxTableBytes: 10 }, undefined, 1],
  ["net-tree:epsilon=0.5", { maxTableBytes: 50 }, undefined, 1],
  ["thorup-zwick", { maxStretch: 3 }, { k: 2 }, 1],
  ["thorup-zwick", { maxStretch: 99 }, { k: 4 }, 4],
  ["thorup-zwick", { maxTableBytes: 100 }, { k: 2, landmarks: 200 }, 2],
  ["thorup-zwick", { maxTableBytes: 70 }, { k: 3 }, 4],
  ["thorup-zwick", { maxMeanStretch: 1.011 }, { k: 2, landmarks: 364 }, 2],
])("%s within %j", (text, limits, params, builds) => {
  expect(run(text, limits)).toEqual([params, builds])
})

test("a scheme that can't beat the best is not searched", () => {
  const exact = {
    params: "exact",
    stretchBound: 1,
    stretch: { mean: 1 },
    bytes: { mean: 9, max: 9 },
    entries: { max: 9 },
    ok: true,
    allSources: true,
  }
  for (const limits of [{ maxTableBytes: 50 }, { maxStretch: 3 }])
    expect(run("net-tree", limits, [exact])).toEqual(["exact", 1])
})
