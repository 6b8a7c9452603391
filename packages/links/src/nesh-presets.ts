import { choiceField, numberField } from "@shadowfield/core";
import type { LinkOptions } from "./api.js";

/** The decorrelation distance, and the share of the variance that is correlated. */
const MEASURED = { indoor: [0.3, 0.41], outdoor: [0.57, 0.55] };

/**
 * NeSh as Agrawal and Patwari (2009) fitted it: indoors on a 1.22 m grid at 900 MHz, and outdoors at 2.4 GHz. It is
 * normalized, which is the convention that reproduces their Table I.
 * @param totalDb - The spread of all the fading, correlated and not.
 * @example
 * linkModel({ ...neshPreset("indoor", 5), seed: 1 });
 */
export function neshPreset(site: "indoor" | "outdoor", totalDb: number): LinkOptions {
  const [decorrelationM, share] = MEASURED[choiceField(["indoor", "outdoor"]).read(site, "site")];
  numberField({ min: 0 }).read(totalDb, "totalDb");
  return {
    method: "nesh",
    normalize: true,
    correlation: { kind: "exponential", decorrelationM },
    sigmaDb: totalDb * Math.sqrt(share),
    nuggetDb: totalDb * Math.sqrt(1 - share),
  };
}
