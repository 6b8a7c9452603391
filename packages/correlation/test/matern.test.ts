import { expect, it } from "vitest";
import { maternShape } from "../src/matern-shape.js";

// From scipy's kv and gammaln.
it.each([
  [0.05, 3e-6, 0.7228461958505341],
  [0.05, 0.02, 0.33152573137596386],
  [0.05, 7, 4.6464194721345914e-5],
  [0.8, 0.0001, 0.9999993651847362],
  [0.8, 0.37, 0.8359267361141577],
  [0.8, 1, 0.5231188981946722],
  [0.8, 45, 1.11378350229931e-19],
  [3.3, 0.11, 0.9986863084591185],
  [3.3, 2.9, 0.4678721487119147],
  [3.3, 300, 4.288279122827479e-125],
  [40, 0.5, 0.9983987530538311],
  [40, 17, 0.16362770189430764],
  [40, 90, 8.604489911182027e-17],
])("interpolates smoothness %d at %d to the accuracy of the Bessel function", (nu, x, expected) => {
  expect(Math.abs(maternShape(nu).shape(x) / expected - 1)).toBeLessThan(1e-11);
});

it("gives a value that does not depend on earlier calls", () => {
  const used = maternShape(0.8);
  for (let x = 0.01; x < 10; x *= 1.1) used.shape(x);
  expect(used.shape(0.37)).toBe(maternShape(0.8).shape(0.37));
});
