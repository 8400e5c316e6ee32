// Records a release's interface: node scripts/record-interface.js [compiled checkout]
// A record is never rewritten. test/released/ and test/system/released-uses.test.js expect every fact in it of all later code.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { exportsOf, factsOfUse, usageOf } from "../test/released/observe.js"
import { uses } from "../test/released/uses.js"

const project = resolve(process.argv[2] ?? ".")
const { version, exports } = JSON.parse(readFileSync(join(project, "package.json"), "utf8"))
const record = { exports: {}, usage: { hopwise: await usageOf(project, "hopwise") }, uses: [] }

for (const entry of Object.keys(exports)) {
  if (!entry.endsWith(".json")) record.exports[entry] = await exportsOf(project, entry)
}
for (const [kind, name] of record.usage.hopwise.map((fact) => fact.split(" "))) {
  if (kind === "command") record.usage[name] = await usageOf(project, name)
}
const cwd = mkdtempSync(join(tmpdir(), "hopwise-interface-"))
for (const use of uses) record.uses.push({ ...use, facts: await factsOfUse(project, cwd, use) })
rmSync(cwd, { recursive: true })

mkdirSync(`test/released/${version}`, { recursive: true })
writeFileSync(`test/released/${version}/interface.json`, `${JSON.stringify(record, null, 2)}\n`, { flag: "wx" })
