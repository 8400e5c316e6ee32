import { defineConfig } from "vitest/config"

/** Tests that need Redis, a browser, root or the corpus. `npm run test:system` runs them. */
const system = ["test/system/**/*.test.js", "test/corpus/**/*.test.js"]

/** They need only Node, but start many processes or run long chains. They too run with the system tests. */
const long = [
  "test/builder/rebuild-chains.test.js",
  "test/cli/{directed,telemetry}.test.js",
  "test/embedding.test.js",
  "test/formats/mutations.test.js",
  "test/pipeline/{machines,processes}.test.js",
]

const suites = { system: [...system, ...long], long }

// Tests import the compiled package (`#metric/search.js` is dist/metric/search.js), as its workers and users do.
export default defineConfig(({ mode }) => ({
  test: {
    include: suites[mode] ?? ["test/**/*.test.js"],
    exclude: mode in suites ? [] : suites.system,
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}))
