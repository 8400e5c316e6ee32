// From a sample to one case: its members are damaged and packed, perhaps packed again, and perhaps damaged once more.
import { randomBelow } from "#base/random.js"
import { textFormats } from "#formats/registry.js"
import { pick } from "../../test/support/mutate.js"
import { damage } from "./damage.js"
import { packers } from "./packers.js"

const COLUMNS = ["1", "2", "3", "9", "weight", "source", "a::b", "__proto__"]
const MEMBER_NAMES = [
  "part-9.csv",
  "part-9.parquet",
  "k=/part-0.csv",
  "k=%zz/part-0.parquet",
  "source=1/data_0.csv",
  "_SUCCESS",
]

/** For each reader, options that lead it along other paths. */
const OPTIONS = {
  graph: (sample, random) => [
    { directed: true },
    { directed: true, reverseWeight: pick(random, COLUMNS) },
    { directed: true, direction: pick(random, COLUMNS) },
    { unweighted: true },
    { weight: pick(random, COLUMNS) },
    { source: pick(random, COLUMNS), target: pick(random, COLUMNS) },
    { nodeName: "label" },
    { format: sample.format },
    { format: sample.format },
    { format: pick(random, textFormats).id },
  ],
  nodes: () => [{ allowUnknown: true }, { keepColumns: true }, { node: "1" }],
  pairs: () => [
    { allowUnknown: true, keepColumns: true },
    { source: "1", target: "2" },
  ],
  demands: () => [{ allowUnknown: true }, { amount: "3" }],
  terminals: () => [{}],
  job: () => [{}],
}

export const wholeCase = ({ name, file, members, pack, reader, options }) => ({
  sample: name,
  file,
  content: pack(members),
  reader,
  options,
})

function damageMember(members, random) {
  const name = pick(random, Object.keys(members))
  const { [name]: bytes, ...others } = members
  if (Object.keys(others).length === 0 || random() < 0.85) return { ...members, [name]: damage(bytes, random) }
  return pick(random, [
    others,
    { ...members, [pick(random, MEMBER_NAMES)]: bytes },
    { ...members, [name]: pick(random, Object.values(others)) },
  ])
}

export function damagedCase(sample, random) {
  let { members, file } = sample
  const isDamagedWithin = random() < 0.8
  for (let times = isDamagedWithin ? 1 + randomBelow(random, 3) : 0; times > 0; times--)
    members = damageMember(members, random)
  let content = sample.pack(members)
  while (random() < 0.12) {
    const [ending, pack] = pick(random, Object.entries(packers))
    content = pack(Buffer.isBuffer(content) ? { [file]: content } : content)
    file += `.${ending}`
  }
  if (!isDamagedWithin) content = Buffer.isBuffer(content) ? damage(content, random) : damageMember(content, random)
  // People also give a file to the wrong flag.
  const reader =
    sample.reader && random() < 0.9 ? sample.reader : pick(random, ["graph", "graph", ...Object.keys(OPTIONS)])
  const options = {
    ...(reader === sample.reader && sample.options),
    ...(random() < 0.4 && pick(random, OPTIONS[reader](sample, random))),
  }
  return { sample: sample.name, file, content, reader, options }
}
