// Compiles src/ into a fresh dist/.
import { execFileSync } from "node:child_process"
import { chmodSync, rmSync } from "node:fs"
import { buildKernels } from "./build-kernels.js"
import { buildPage } from "./build-page.js"
import { bundleCommand } from "./bundle-command.js"
import { bundleLoader } from "./bundle-loader.js"
import { bundleQueue } from "./bundle-queue.js"
import { bundleWorker } from "./bundle-worker.js"

rmSync("dist", { recursive: true, force: true })
try {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" })
} catch {
  process.exit(1)
}
chmodSync("dist/cli/main.js", 0o755)
await Promise.all([buildPage(), buildKernels(), bundleQueue(), bundleWorker()])
await bundleCommand()
await bundleLoader()
