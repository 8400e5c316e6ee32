import { expect, test } from "vitest"
import { isHopwiseError } from "#base/errors.js"
import { randomStream } from "#base/random.js"
import { mutateText } from "../support/mutate.js"
import { loader, otherTexts, texts } from "./files.js"
import { packings } from "./packings.js"

const RUNS = Number(process.env.HOPWISE_MUTATIONS ?? 30)

test.each([...texts, ...otherTexts, ...packings])(
  "damaged %s gives a sound graph or a typed error",
  async (name, format, text) => {
    const load = loader()
    const random = randomStream("mutations", name)
    for (let run = 0; run < RUNS; run++) {
      let bytes = Buffer.from(text)
      for (let times = 0; times <= run % 3; times++) bytes = mutateText(bytes, random)
      const result = await load(bytes, run % 2 ? { format } : {}).catch((error) => error)
      const sound = result.graph?.weight.every((weight) => Number.isSafeInteger(weight) && weight > 0)
      expect(sound ?? isHopwiseError(result), `${JSON.stringify(bytes.toString("latin1"))}: ${result.stack}`).toBe(true)
    }
  },
)

const SELF_CHECKING = [
  "DIMACS .gr",
  "METIS",
  "Matrix Market",
  "GML",
  "GraphML",
  "GEXF",
  "node-link JSON with links",
  "DOT",
  "TNTP",
  "BRITE",
  "a labelled matrix",
  "dense Matrix Market",
]

test.each(texts.filter(([name]) => SELF_CHECKING.includes(name)))(
  "%s that lacks its last lines is refused",
  async (_, format, text) => {
    const load = loader()
    for (const { index } of text.trimEnd().matchAll(/\n/g)) {
      await expect(load(text.slice(0, index + 1), { format })).rejects.toMatchObject({ _tag: "InputError" })
    }
  },
)
