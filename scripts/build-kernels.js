// Compiles the AssemblyScript kernels in src/metric/search/simd to WebAssembly. Results are cached by their sources' hash.
import { createHash } from "node:crypto"
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs"

const SOURCES = "src/metric/search/simd"
const BUILDS = [
  ["sweep", 64],
  ["sweep", 16],
  ["balls", 64],
  ["balls", 16],
  ["clusters", 64],
  ["bunches", 64],
]
const FLAGS = ["--enable", "simd", "--runtime", "stub", "--uncheckedBehavior", "always", "--use", "abort=", "-O3"]

export async function buildKernels() {
  const files = [
    ...readdirSync(SOURCES).map((name) => `${SOURCES}/${name}`),
    "scripts/build-kernels.js",
    "node_modules/assemblyscript/package.json",
  ]
  const hash = files.reduce((sum, file) => sum.update(readFileSync(file)), createHash("sha256")).digest("hex")
  const cache = `node_modules/.cache/hopwise-kernels-${hash.slice(0, 16)}`
  if (!existsSync(cache)) {
    const { main } = await import("assemblyscript/asc")
    const partial = `${cache}.${process.pid}`
    mkdirSync(partial, { recursive: true })
    for (const [kernel, rowBytes] of BUILDS) {
      for (const type of ["i32", "f64"]) {
        const args = [
          `${SOURCES}/${kernel}.ts`,
          ...FLAGS,
          "--use",
          `Distance=${type}`,
          "--use",
          `ROW_BYTES=${rowBytes}`,
          "-o",
          `${partial}/${kernel}-${type}-${rowBytes}.wasm`,
        ]
        const { error } = await main(args, { stdout: process.stdout, stderr: process.stderr })
        if (error) throw error
        await inlineCalls(args.at(-1))
      }
    }
    renameSync(partial, cache)
  }
  cpSync(cache, "dist/metric/search/simd", { recursive: true })
}

/** The kernels are written as many small functions, and Node 20 inlines none of them itself. */
async function inlineCalls(file) {
  const { default: binaryen } = await import("assemblyscript/binaryen")
  const module = binaryen.readBinary(readFileSync(file))
  module.setFeatures(
    binaryen.Features.MVP |
      binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.MutableGlobals |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.SignExt,
  )
  binaryen.setAlwaysInlineMaxSize(400)
  binaryen.setAllowInliningFunctionsWithLoops(true)
  module.optimize()
  writeFileSync(file, module.emitBinary())
}
