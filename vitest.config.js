import { defineConfig } from "vitest/config"

/** Tests that need Redis, a browser, root or the corpus. `npm run test:system` runs them. */
const system = ["test/system/**/*.test.js", "test/corpus/**/*.test.js"]

// Tests import the compiled package (`#metric/search.js` is dist/metric/search.js), as its workers and users do.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "system" ? system : ["test/**/*.test.js"],
    exclude: mode === "system" ? [] : system,
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}))
