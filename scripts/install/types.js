// The installed package as a compiler and an editor see it.
import assert from "node:assert/strict"
import { cpSync, mkdtempSync, readdirSync } from "node:fs"
import { createRequire } from "node:module"
import { join } from "node:path"
import { schemes } from "#schemes/registry.js"
import { run } from "./run.js"

const RELEASED = "test/released"
const STRICTLY = "--strict --exactOptionalPropertyTypes --skipLibCheck --module nodenext --target es2023 --types node"

/** Each release's program, which together use every function and type, must compile and run. */
export async function checkPrograms(dir) {
  const cwd = mkdtempSync(join(dir, "programs-"))
  const releases = readdirSync(RELEASED).filter((name) => /^\d/.test(name))
  for (const release of releases) cpSync(join(RELEASED, release, "program.ts"), join(cwd, release, "program.ts"))
  await run(
    cwd,
    join(dir, "node_modules/.bin/tsc"),
    ...STRICTLY.split(" "),
    ...releases.map((release) => `${release}/program.ts`),
  )
  for (const release of releases) await run(join(cwd, release), process.execPath, "program.js")
}

/** The cursor is at each "|". */
const TYPED = `
import * as H from "hopwise"
import * as F from "hopwise/forward"
import * as P from "hopwise/promises"
P.build({ graph: "g", out: "o", scheme: "|" })
P.build({ graph: "g", out: "o", params: { | } })
H.build({ graph: "g", out: "o", scheme: "slack-stretch", params: { | } })
P.buildInMemory({ graph: "g", scheme: "gupta-maggs-zhou", params: { constants: "|" } })
`

export function checkEditor(dir) {
  const ts = createRequire(join(dir, "package.json"))("typescript")
  const file = join(dir, "typed.ts")
  const read = (path) => (path === file ? TYPED.replaceAll("|", "") : ts.sys.readFile(path))
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => dir,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(read(path)),
  })
  const [ids, ...parameters] = Array.from(TYPED.matchAll(/\|/g), ({ index }, earlier) =>
    editor
      .getCompletionsAtPosition(file, index - earlier, {})
      .entries.map(({ name }) => name)
      .sort(),
  )
  assert.deepEqual(ids, schemes.map(({ id }) => id).sort())
  assert.deepEqual(parameters, [
    ["k", "landmarks"],
    ["delta", "epsilon"],
    ["fitted", "paper"],
  ])

  const program = editor.getProgram()
  const checker = program.getTypeChecker()
  const exported = program
    .getSourceFile(file)
    .statements.filter(ts.isImportDeclaration)
    .flatMap(({ moduleSpecifier }) => checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
  const bare = exported.filter((symbol) => symbol.getDocumentationComment(checker).length === 0)
  assert.deepEqual([...new Set(bare.map(({ name }) => name))], [], "Every public name needs a doc comment.")
}
