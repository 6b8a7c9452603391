import { expect, it } from "vitest";
import { besselJ, digamma, erfcx, logBesselK, trigamma } from "../src/index.js";
import { logGammaAtNormal } from "../src/parts.js";
import reference from "./vectors/special.json";

it.each([
  ["besselJ0", (x) => besselJ(0, x), 1e-13],
  ["besselJ1", (x) => besselJ(1, x), 1e-13],
  ["logBesselK", logBesselK, 1e-13],
  ["erfcx", erfcx, 1e-13],
  ["digamma", digamma, 1e-14],
  ["trigamma", trigamma, 1e-14],
  ["logGammaAtNormal", logGammaAtNormal, 1e-11],
])("%s agrees with scipy", (name, f, tolerance) => {
  for (const row of reference[name]) {
    const expected = row.at(-1);
    expect(Math.abs(f(...row.slice(0, -1)) - expected), row.join(" ")).toBeLessThan(
      tolerance * Math.max(1, Math.abs(expected)),
    );
  }
});
