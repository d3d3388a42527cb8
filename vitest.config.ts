import { defineConfig } from "vitest/config";

// The tests start Neo4j many times for a short while, which Java's optimising compiler and a large heap only slow down.
process.env.JAVA_TOOL_OPTIONS ??= "-XX:TieredStopAtLevel=1 -Xmn160m";

export default defineConfig({
  // The Apollo packages load graphql's CommonJS build, and two copies of it cannot be mixed.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/globalSetup.ts",
    setupFiles: "test/support/seed.ts",
    testTimeout: 120_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    // Loading the source anew for each file would take a sixth of the time.
    isolate: false,
    expect: { requireAssertions: true },
  },
});
