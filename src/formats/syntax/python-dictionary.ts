import { unexpected } from "../faults.js"
import { Tokenizer } from "./tokens.js"

/** A function that visits the entries of "{'weight': 3, 'via': ('a', 'b')}", with each value as text. */
export function dictionaryReader(visit: (key: string, value: string) => void): (dictionary: string) => void {
  let depth = 0
  let key: string | undefined
  let text = ""
  const tokens = new Tokenizer({ punctuation: "{}[]():,", quotes: `'"`, escapes: true }, (kind, token) => {
    const mark = kind === "punctuation" ? token : " "
    if ("}])".includes(mark)) depth--
    if (depth === 1 && mark === ":") [key, text] = [text, ""]
    else if ((depth === 1 && mark === ",") || (depth === 0 && mark === "}")) {
      if (key === undefined && text !== "") throw unexpected("a key and a value", text)
      // NumPy 2 prints its numbers as np.float64(3.0).
      if (key !== undefined && text !== "None") visit(key, text.replace(/^(?:np\.\w+|Decimal)\((.*)\)$/, "$1"))
      ;[key, text] = [undefined, ""]
    } else if (depth > 0) text += token
    if ("{[(".includes(mark)) depth++
  })
  return (dictionary) => {
    tokens.split(dictionary, true)
    if (depth !== 0 || !/^\{.*\}(\s+#.*)?$/.test(dictionary)) throw unexpected("a Python dictionary", dictionary)
  }
}
