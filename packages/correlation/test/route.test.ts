import { expect, it } from "vitest";
import { trackMixer } from "../src/sampling/mixers.js";
import reference from "./vectors/route.json";

it.each(reference.cases)("follows Gudmundson's recursion over uneven steps and a stop", (route) => {
  const mixed = trackMixer(route.travelled, route.L).mix(Float64Array.from(route.normals));
  route.values.forEach((value, i) => expect(route.sigma * mixed[i]).toBeCloseTo(value, 8));
});
