// Compiles src/ into a fresh dist/.
import { execFileSync } from "node:child_process"
import { chmodSync, existsSync, rmSync } from "node:fs"
import { buildKernels } from "./build-kernels.js"

rmSync("dist", { recursive: true, force: true })
try {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" })
} catch {
  process.exit(1)
}
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755)
await buildKernels()
