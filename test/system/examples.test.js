// The examples in the help run as they stand. It takes a process for each, which is too slow for `npm test`.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { commands } from "#cli/commands.js"
import { start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

const FILES = {
  "roads.csv": "from,to,length\na,b,1\nb,c,2\nc,d,1\na,d,9\n",
  "pairs.csv": "from,to\na,c\n",
  "demands.csv": "from,to,amount\na,c,2\n",
  "terminals.csv": "node,group\na,1\nc,1\n",
  "depots.txt": "a\n",
  "shops.txt": "c\nd\n",
}

test("every command has an example, and each runs", async () => {
  const cwd = scratch()
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text)
  for (const { name, examples } of commands.flatMap((group) => group.commands)) {
    expect(examples[0].command).toMatch(`hopwise ${name} `)
    // A worker runs until it is stopped, on a server that is not this test's.
    for (const { command } of name === "worker" ? [] : examples) {
      expect(await start(command.split(" ").slice(1), { cwd }).done, command).toMatchObject({ code: 0 })
    }
  }
})
