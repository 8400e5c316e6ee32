/** JSON Lines, an edge a line. */
import { type Format, marked } from "../format.js"
import { JsonGraph } from "../records/json-graph.js"
import { scanJson, startsAsJson } from "../syntax/json-values.js"

export const jsonl: Format = {
  id: "jsonl",
  has: ["columns"],
  claim: ({ start }) => startsAsJson(start) && areLines(start) && marked("its first line, which is a whole record"),
  async read(reading) {
    const graph = new JsonGraph(reading)
    await scanJson(reading.text, (value, parents, line) => {
      if (parents.length === 0) graph.addEdge(value, line)
      return false
    })
    graph.finish()
  },
}

/** A record with objects or lists in it starts JSON Lines only if more of them follow. */
function areLines(text: string): boolean {
  const [first] = text.split("\n", 1)
  if (/"(nodes|links|edges)"\s*:\s*\[|^\[\s*[[{\]]/.test(first) || !/^\{.*\}$|^\[.*\]$/.test(first.trim())) return false
  return /^\s*[[{]/.test(text.slice(first.length)) || !/:\s*[[{]|^\{\s*\}/.test(first)
}
