import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts"],
    // Statistical tests simulate millions of trials; no test asserts on time.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
  },
});
