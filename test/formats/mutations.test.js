import { expect, test } from "vitest"
import { isHopwiseError } from "#base/errors.js"
import { randomBelow, randomStream } from "#base/random.js"
import { loader, otherTexts, texts } from "./files.js"
import { packings } from "./packings.js"

const RUNS = Number(process.env.HOPWISE_MUTATIONS ?? 30)
const PIECES = [
  ...`\n\r\t ,;|"'#%*[]{}<>&:\\-.e0`,
  ...[
    "\0",
    "\xff",
    "\xc3",
    "99999999999999999999",
    "4294967296",
    "1e400",
    "1e-320",
    "NaN",
    "null",
    "__proto__",
    "\\ud800",
  ],
].map((piece) => Buffer.from(piece, "latin1"))

function mutate(bytes, random) {
  const place = () => randomBelow(random, bytes.length + 1)
  const at = place()
  const from = place()
  const inserts = [Buffer.alloc(0), PIECES[randomBelow(random, PIECES.length)], bytes.subarray(from, from + 30)]
  const removed = [0, 1, 12, bytes.length][randomBelow(random, 4)]
  return Buffer.concat([bytes.subarray(0, at), inserts[randomBelow(random, 3)], bytes.subarray(at + removed)])
}

test.each([...texts, ...otherTexts, ...packings])(
  "damaged %s gives a sound graph or a typed error",
  async (name, format, text) => {
    const load = loader()
    const random = randomStream("mutations", name)
    for (let run = 0; run < RUNS; run++) {
      let bytes = Buffer.from(text)
      for (let times = 0; times <= run % 3; times++) bytes = mutate(bytes, random)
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
