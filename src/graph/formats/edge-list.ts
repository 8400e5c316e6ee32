import { type Reading, unexpected } from "./reading.js"

const [HASH, PERCENT] = Buffer.from("#%")

export async function read(reading: Reading): Promise<void> {
  const { builder, options, sample } = reading
  const hops = options.unweighted || /^#.*\sRelationship\s*$/m.test(sample.text)
  let width = 0
  await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH || line.first === PERCENT) return
    width ||= Math.min(3, Math.max(2, line.count))
    if (line.count !== width) throw unexpected(`${width} fields`, line.rest())
    builder.addEdge(line.name(0, builder.names), line.name(1, builder.names), width > 2 && !hops ? line.weight(2) : 1)
  })
  if (width > 2 && !hops) reading.weight = "column 3"
}
