import { afterEach, expect, it, vi } from "vitest";
import * as simd from "../src/index.js";
import { PlainOperations } from "../src/kernel/operations.js";
import { workspace } from "../src/kernel/workspace.js";
import { gram, largestGap, matrixOf, normals } from "./helpers.js";

afterEach(() => vi.unstubAllGlobals());

it("computes the same without WebAssembly, at every edge of a tile or panel", async () => {
  expect(workspace(1)[0]).not.toBeInstanceOf(PlainOperations);
  vi.stubGlobal("WebAssembly", undefined);
  vi.resetModules();
  expect((await import("../src/kernel/workspace.js")).workspace(1)[0].constructor.name).toBe(
    "PlainOperations",
  );
  const plain = await import("../src/index.js");
  for (const size of [1, 2, 3, 4, 5, 7, 23, 24, 25, 49, 50, 101]) {
    const [definite, singular] = [2 * size, Math.ceil(0.7 * size)].map((rank) =>
      gram(normals(size, rank, size)),
    );
    const wavy = matrixOf(size, (i, j) => (i === j ? 1 : Math.cos(i * j)));
    for (const compute of [
      (linalg) => [linalg.cholesky(definite).lower],
      (linalg) => [linalg.semidefiniteCholesky(singular).lower],
      (linalg) => linalg.solve(linalg.cholesky(definite), normals(size + 4, size, 1)),
      (linalg) => linalg.symmetricRoot(definite),
      (linalg) => linalg.repairCorrelation(wavy).matrix,
    ])
      expect(largestGap(compute(simd), compute(plain))).toBeLessThan(1e-9);
  }
});

it("factors a matrix too large for the kept workspace", () => {
  const factor = simd.cholesky({ size: 1500, entry: (i, j) => 0.6 ** (i - j) });
  expect(simd.logDeterminant(factor)).toBeCloseTo(1499 * Math.log(0.64), 8);
});
