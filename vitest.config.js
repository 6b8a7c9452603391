import { defineConfig } from "vitest/config";

// Node parses these certificates at every start, and the tests start it hundreds of times without using the network.
delete process.env.NODE_EXTRA_CA_CERTS;

const shared = {
  tags: [
    { name: "long", description: "A long statistical run, which npm test leaves to npm run test:long." },
  ],
  // Statistical tests simulate millions of trials; no test asserts on time.
  testTimeout: 300_000,
  hookTimeout: 120_000,
  // Node loads built code itself, which is faster to start and to run than after Vite's transform.
  server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
};

export default defineConfig({
  test: {
    maxWorkers: "100%",
    // They run in the order of their names, so the long simulations come first and no core is left idle at the end.
    projects: [
      { name: "code", include: ["{packages,apps}/*/test/**/*.test.ts"], exclude: ["apps/cli/**"] },
      {
        name: "command",
        include: ["apps/cli/test/**/*.test.ts"],
        globalSetup: "apps/cli/test/bundle-once.js",
      },
    ].map((project) => ({ test: { ...shared, ...project } })),
  },
});
