import { defineConfig } from "vitest/config"

// Tests import the compiled package (`#metric/search.js` is dist/metric/search.js), as its workers and users do.
export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
